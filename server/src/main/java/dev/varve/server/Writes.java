package dev.varve.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Body;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes one commit of each request, and only one of a numbered request however often it comes. */
final class Writes {
  private static final int MAX_UPDATES = 1 << 23;
  private static final int STEPS_AT_ONCE = 1 << 14;

  /** The heap that an update takes in its batch and its commit, with room to grow. */
  private static final int BYTES_PER_UPDATE = 48;

  /** The same for a byte of a usual body. */
  private static final int BYTES_PER_BODY_BYTE = 4;

  private static final int MAX_CLIENT_LENGTH = 200;
  private static final String BODY = "the request";

  /**
   * A body's updates, what the reader had to decide to find them, and the place of the last row
   * without a time.
   */
  private record Parsed(Batch batch, List<String> notes, String lastArrival) {
    Parsed(Batch batch) {
      this(batch, List.of(), "");
    }
  }

  private final Varve store;
  private final TimeOptions times;
  private final boolean bipartite;
  private final long maxUpdates;

  /** A client's last number is checked and advanced under the lock that its name picks. */
  private final Object[] locks = Stream.generate(Object::new).limit(1024).toArray();

  Writes(Varve store, TimeOptions times) {
    this.times = times;
    this.store = store;
    bipartite = store.status().bipartite();
    maxUpdates = Math.min(MAX_UPDATES, store.maxCommitBytes() / Long.BYTES);
  }

  Reply commit(Call call) {
    return commit(call, this::read);
  }

  Reply advanceClock(Call call) {
    if (store.window().isEmpty()) {
      throw new Refusal(
          400, "the store keeps no time, so it has no clock; create one with --window");
    }
    Arguments given = call.arguments().add(call.json(), List.of("time"));
    return committed(
        new Parsed(new Batch().advanceClock(given.time("time").orElseGet(Instant::now))));
  }

  Reply removeVertex(Call call) {
    return commit(call, _ -> new Parsed(new Batch().removeVertex(call.arguments().key("key"))));
  }

  private Reply commit(Call call, Function<Call, Parsed> parser) {
    Arguments given = call.arguments();
    call.header("Varve-Client").ifPresent(name -> given.put("client", name));
    call.header("Varve-Sequence").ifPresent(number -> given.put("sequence", number));
    if (!given.has("client") && !given.has("sequence")) {
      return committed(parser.apply(call));
    }
    String source = source(given);
    long sequence =
        given
            .number("sequence", 1, Long.MAX_VALUE)
            .orElseThrow(() -> new Refusal(400, "sequence must be given together with client"));
    Parsed parsed = parser.apply(call);
    parsed.batch().position(source, sequence);
    synchronized (lock(source)) {
      long last = store.position(source).orElse(0);
      if (sequence <= last) {
        return Reply.ok(receipt(store.version(), 0).put("duplicate", true));
      } else if (sequence - 1 > last) {
        // Taking it would make the missing ones look like retries when they arrive.
        String message = "sequence " + sequence + " is out of turn; the next is " + (last + 1);
        return Reply.of(409, Json.object().put("error", message).put("expected", last + 1));
      }
      return committed(parsed);
    }
  }

  Reply sequence(Call call) {
    long last = store.position(source(call.arguments())).orElse(0);
    return Reply.ok(Json.object().put("sequence", last));
  }

  Reply forget(Call call) {
    String source = source(call.arguments());
    synchronized (lock(source)) {
      return committed(new Parsed(new Batch().forgetPosition(source)));
    }
  }

  private Reply committed(Parsed parsed) {
    ObjectNode receipt = receipt(apply(parsed), parsed.batch().size());
    if (store.window().isPresent()) {
      receipt.put("late", Updates.of(parsed.batch()).late());
    }
    parsed.notes().forEach(note -> receipt.withArrayProperty("notes").add(note));
    return Reply.ok(receipt);
  }

  private long apply(Parsed parsed) {
    try {
      return store.commit(parsed.batch());
    } catch (BadInputException e) {
      // The reader has checked the rows for all but their size, and what an arrival would expire.
      throw parsed.lastArrival().isEmpty() || e instanceof TooLargeException
          ? e
          : new BadInputException(BODY + ", " + parsed.lastArrival() + ": " + e.getMessage(), e);
    }
  }

  private static ObjectNode receipt(long version, int updates) {
    return Json.object().put("version", version).put("updates", updates);
  }

  private Parsed read(Call call) {
    ReadOptions options = BodyFormat.of(call, store, times, bipartite);
    Batch batch = new Batch();
    try (InputStream body = call.body()) {
      call.pass().need(BYTES_PER_BODY_BYTE * call.request().getLength());
      try (EdgeReader reader = EdgeReader.of(body, BODY, options)) {
        for (boolean more = true; more; ) {
          more = reader.read(batch, STEPS_AT_ONCE);
          if (batch.size() > maxUpdates) {
            throw new Refusal(
                413, "a commit has at most " + maxUpdates + " updates; send smaller requests");
          }
          call.pass()
              .need((long) BYTES_PER_UPDATE * batch.size() + 2L * Updates.of(batch).textBytes());
        }
        // The first line only describes the format.
        return new Parsed(
            batch,
            reader.summary().stream().skip(1).map(String::strip).toList(),
            reader.lastArrival());
      }
    } catch (IOException e) {
      throw Body.unreadable(e);
    }
  }

  private static String source(Arguments given) {
    String client = given.text("client");
    if (client.length() > MAX_CLIENT_LENGTH || !client.matches("[ -~]+")) {
      throw given.wrong("client", "1 to " + MAX_CLIENT_LENGTH + " printable ASCII characters");
    }
    return "http/" + client;
  }

  private Object lock(String source) {
    return locks[Math.floorMod(source.hashCode(), locks.length)];
  }
}
