package dev.varve.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.core.Key;
import dev.varve.query.Result;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;

/** An algorithm's result, as requests read it. It may be closed while they do. */
final class SharedResult implements AutoCloseable {
  /** So many of the top entries are found once, since pages that watch ask for them often. */
  private static final int LEADERS = 100;

  final Result result;
  private final String algorithm;
  private final Instant finished = Instant.now();
  private final List<Result.Entry> leaders;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final int size;
  private boolean closed;

  SharedResult(String algorithm, Result result) {
    this.algorithm = algorithm;
    this.result = result;
    leaders = result.top(LEADERS);
    size = result.size();
  }

  long version() {
    return result.summary().version();
  }

  /** Returns how the run went, and its first {@code count} leaders. It works after closing too. */
  ObjectNode top(int count) {
    return withValues(summary(), leaders.subList(0, Math.min(count, leaders.size())));
  }

  /** Returns the part that the request asks for, or nothing if the result is closed. */
  Optional<Reply> read(Call call) {
    Arguments given = call.arguments();
    boolean paged = given.has("limit") || given.has("after");
    if (Stream.of(paged, given.has("top"), given.has("vertex")).filter(is -> is).count() > 1) {
      throw new Refusal(400, "ask for a page, the top or a vertex, not for two of them");
    }
    int rows =
        given.has("vertex")
            ? 1
            : given.integer("top", 1, KeyPage.MAX_LIMIT).orElse(KeyPage.limit(given));
    call.pass().need(KeyPage.BYTES_PER_ROW * Math.min(rows, size));
    lock.readLock().lock();
    try {
      return closed ? Optional.empty() : Optional.of(Reply.ok(select(given)));
    } finally {
      lock.readLock().unlock();
    }
  }

  private ObjectNode select(Arguments given) {
    if (given.has("vertex")) {
      return withValues(summary(), List.of(result.get(given.key("vertex"))));
    }
    return given
        .integer("top", 1, KeyPage.MAX_LIMIT)
        .map(count -> count <= LEADERS ? top(count) : withValues(summary(), result.top(count)))
        .orElseGet(() -> page(given));
  }

  private ObjectNode page(Arguments given) {

    int from = given.integer("after", 0, size).orElse(0);
    int count = Math.min(KeyPage.limit(given), size - from);
    ObjectNode page = withValues(summary().put("total", size), result.entries(from, count));
    return from + count < size ? page.put("next", Integer.toString(from + count)) : page;
  }

  private ObjectNode summary() {
    return Json.object()
        .put("algorithm", algorithm)
        .put("version", version())
        .put("engine", result.summary().engine().toString())
        .put("seconds", result.summary().time().toNanos() / 1e9)
        .put("finished", finished.toString());
  }

  private static ObjectNode withValues(ObjectNode answer, List<Result.Entry> entries) {
    ArrayNode values = answer.putArray("values");
    for (Result.Entry entry : entries) {
      ObjectNode row = Json.vertex(entry.vertex());
      Key label = entry.label();
      row.set("value", label == null ? Json.number(entry.value()) : Json.key(label));
      values.add(label == null ? row : row.put("size", (long) entry.value()));
    }
    return answer;
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      closed = true;
      result.close();
    } finally {
      lock.writeLock().unlock();
    }
  }
}
