package dev.varve.server.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.server.http.Call;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.http.RequestLimiter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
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

  private final Series series;
  private final RequestLimiter.Pass pass;

  /** The values of the next event as JSON, which takes a fraction of the memory of their nodes. */
  private ByteArrayOutputStream values = new ByteArrayOutputStream();

  private int count;

  /** The result that the client has. */
  private @Nullable Result told;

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
    Optional<Long> seen = EventStream.lastSeen(call).map(id -> id - series.idOffset());
    call.pass().follow();
    return Reply.stream(
        "text/event-stream",
        new ChangeEvents(series, call.pass(), seen.flatMap(series::at).orElse(null)));
  }

  @Override
  public void writeTo(OutputStream bytes) throws IOException {
    EventStream out = new EventStream(bytes);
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
          out.sendError("failure", error);
        }
        reported = error;

        out.flush();
      }
    } catch (Refusal dropped) {
      out.sendError("end", String.valueOf(dropped.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void tell(Result next, EventStream out) {
    try (Result before = told) {
      told = next;
      Changes changes = next.changesSince(before);
      boolean[] whole = {changes.isWhole()};
      Consumer<ObjectNode> add =
          row -> {
            if (count == VALUES_PER_EVENT || values.size() >= BYTES_PER_EVENT) {
              out.send(
                  EventStream.NO_ID,
                  Json.bytes(event(changes.version(), whole[0]).put("more", true)));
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
      out.send(id, Json.bytes(event(changes.version(), whole[0])));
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

  @Override
  public void close() {
    if (told != null) {
      told.close();
    }
  }
}
