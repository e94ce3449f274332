package dev.varve.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.core.Key;
import dev.varve.platform.threads.Supervision;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.RequestLimiter;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One page of vertices in the order of their keys. It goes on after a key rather than a count, so
 * that writes between two pages make none of the others repeat or go missing.
 */
public final class KeyPage<V> {
  static final int USUAL_LIMIT = 10_000;
  public static final int MAX_LIMIT = 100_000;

  /** About the heap that one row of an answer takes. */
  public static final long BYTES_PER_ROW = 320;

  private static final int ROWS_AT_ONCE = 1024;

  /** Starts every cursor, so that the empty key has one too. */
  private static final String MARK = "k";

  private final TreeMap<Key, V> entries = new TreeMap<>();
  private final RequestLimiter.Pass pass;
  private final int limit;
  private final @Nullable Key after;
  private long total;
  private boolean more;

  public KeyPage(Call call) {
    Arguments given = call.arguments();
    pass = call.pass();
    limit = limit(given);
    after = given.has("after") ? cursor(given) : null;
  }

  public static int limit(Arguments given) {
    return given.integer("limit", 1, MAX_LIMIT).orElse(USUAL_LIMIT);
  }

  public void offer(Key vertex, V value) {
    if (++total % ROWS_AT_ONCE == 0) {
      Supervision.poll();
    }
    if (after != null && vertex.compareTo(after) <= 0) {
      return;
    }
    if (entries.size() < limit) {
      entries.put(vertex, value);
      if (entries.size() % ROWS_AT_ONCE == 0) {
        pass.need(BYTES_PER_ROW * entries.size());
      }
      return;
    }
    more = true;
    if (vertex.compareTo(entries.lastKey()) < 0) {
      entries.pollLastEntry();
      entries.put(vertex, value);
    }
  }

  /** Adds the page to {@code answer}, under {@code name}, with the total and the next cursor. */
  public ObjectNode addTo(ObjectNode answer, String name, BiConsumer<ObjectNode, V> details) {
    answer.put("total", total);
    ArrayNode list = answer.putArray(name);
    for (Map.Entry<Key, V> entry : entries.entrySet()) {
      ObjectNode row = Json.vertex(entry.getKey());
      details.accept(row, entry.getValue());
      list.add(row);
    }
    if (more) {
      byte[] last = entries.lastKey().toString().getBytes(UTF_8);
      answer.put("next", MARK + Base64.getUrlEncoder().withoutPadding().encodeToString(last));
    }
    return answer;
  }

  private static Key cursor(Arguments given) {
    String text = given.text("after");
    if (!text.matches(MARK + "[\\w-]*") || text.length() % 4 == 2) {
      throw given.wrong("after", "the 'next' of an earlier page");
    }
    return Key.of(new String(Base64.getUrlDecoder().decode(text.substring(1)), UTF_8));
  }
}
