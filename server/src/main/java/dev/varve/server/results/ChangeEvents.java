package dev.varve.server.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.server.http.Arguments;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.http.RequestLimiter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells one client what changes in a series, as server-sent events. What changes while it is slow
 * comes merged.
 */
public final class ChangeEvents implements Reply.Streamed {
  /** More values of one version go into further events, of which only the last has its id. */
  public static final int VALUES_PER_EVENT = 10_000;

  /** So do those after this much text, since every follower has an event in memory. */
  private static final int BYTES_PER_EVENT = 1 << 20;

  /** The id of the others. A client that has only a part of a version can go on from none. */
  private static final long NO_VERSION = -1;

  /** A comment this often keeps the connection open. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  private final Series series;
  private final RequestLimiter.Pass pass;

  /** The values of the next event as JSON, which takes a fraction of the memory of their nodes. */
  private ByteArrayOutputStream values = new ByteArrayOutputStream();

  private int count;

  /** The result that the client has. */
  private @Nullable Result told;

  private long lastWrite = System.nanoTime();

  private ChangeEvents(Series series, RequestLimiter.Pass pass, @Nullable Result told) {
    this.series = series;
    this.pass = pass;
    this.told = told;
  }

  /**
   * Starts after the event that the request names if its result is kept, and else with the whole
   * result.
   */
  public static Reply follow(Series series, Call call) {
    series.requireAny();
    Arguments header = new Arguments();
    call.header("Last-Event-ID").ifPresent(id -> header.put("Last-Event-ID", id));
    Optional<Long> seen =
        header
            .number("Last-Event-ID", NO_VERSION, Long.MAX_VALUE)
            .or(() -> call.arguments().number("after", NO_VERSION, Long.MAX_VALUE))
            .map(id -> id - series.idOffset());
    call.pass().follow();
    return Reply.stream(
        "text/event-stream",
        new ChangeEvents(series, call.pass(), seen.flatMap(series::at).orElse(null)));
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    String reported = null;
    try {
      for (long seen = told == null ? -1 : told.summary().version();
          !pass.isStopping();
          series.await(seen + 1, Series.PATIENCE)) {
        series.requireAny();
        Supervision.poll();
        long covered = series.version();
        if (covered > seen) {
          series.newest().ifPresent(result -> tell(result, out));
          seen = Math.max(covered, told == null ? -1 : told.summary().version());
        }
        String error = series.error().orElse(null);
        if (error != null && !error.equals(reported)) {
          send("event: failure\n", Json.object().put("error", error), out);
        }
        reported = error;
        if (System.nanoTime() - lastWrite > HEARTBEAT.toNanos()) {
          out.write(":\n\n".getBytes(UTF_8));
          lastWrite = System.nanoTime();
        }
        out.flush();
      }
    } catch (Refusal dropped) {
      send("event: end\n", Json.object().put("error", dropped.getMessage()), out);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void tell(Result next, OutputStream out) {
    try (Result before = told) {
      told = next;
      Changes changes = next.changesSince(before);
      boolean[] whole = {changes.isWhole()};
      Consumer<ObjectNode> add =
          row -> {
            if (count == VALUES_PER_EVENT || values.size() >= BYTES_PER_EVENT) {
              send(
                  "id: " + NO_VERSION + "\n",
                  event(changes.version(), whole[0]).put("more", true),
                  out);
              whole[0] = false;
            }
            if (count++ > 0) {
              values.write(',');
            }
            values.writeBytes(Json.bytes(row));
          };
      changes.forEach(
          entry -> add.accept(SharedResult.row(entry)),
          gone -> add.accept(Json.vertex(gone).putNull("value")));
      long id = series.idOffset() + changes.version();
      send("id: " + id + "\n", event(changes.version(), whole[0]), out);
    }
  }

  /** Takes the values so far. */
  private ObjectNode event(long version, boolean whole) {
    ObjectNode event = Json.object().put("version", version).put("whole", whole);
    event.putRawValue("values", new RawValue("[" + values.toString(UTF_8) + "]"));
    values = new ByteArrayOutputStream();
    count = 0;
    return event;
  }

  private void send(String fields, ObjectNode data, OutputStream out) {
    try {
      out.write((fields + "data: ").getBytes(UTF_8));
      out.write(Json.bytes(data));
      out.write("\n\n".getBytes(UTF_8));
      lastWrite = System.nanoTime();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    if (told != null) {
      told.close();
    }
  }
}
