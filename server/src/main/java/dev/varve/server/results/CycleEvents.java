package dev.varve.server.results;

import dev.varve.View;
import dev.varve.core.NotFoundException;
import dev.varve.core.internal.EventState;
import dev.varve.platform.threads.Supervision;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import dev.varve.server.http.RequestLimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/**
 * Tells one client of a watch's cycles, as server-sent events. A client that is new, that is too
 * slow, or whose last event is from before a restart first gets all the cycles of the window. So it
 * may get one twice, but misses none.
 */
final class CycleEvents implements Reply.Streamed {
  private final ServedCycles watch;
  private final RequestLimiter.Pass pass;

  /** The number of the watch's last cycle that the client has. */
  private long seen;

  /** The version whose whole window it has had. */
  private long replayed = -1;

  CycleEvents(ServedCycles watch, RequestLimiter.Pass pass, long seen) {
    this.watch = watch;
    this.pass = pass;
    this.seen = seen;
  }

  @Override
  public void writeTo(OutputStream bytes) throws IOException {
    EventStream out = new EventStream(bytes);
    try {
      for (long told = -1; !pass.isStopping(); watch.await(Math.max(told + 1, replayed))) {
        Supervision.poll();
        long covered = watch.version();
        List<ServedCycles.Found> news = watch.after(seen).orElse(null);
        if (news == null) {
          replay(out);
          told = -1;
        } else {
          news.stream()
              .filter(found -> found.version() > replayed)
              .forEach(found -> out.send(watch.idOffset + found.number(), found.json()));
          seen += news.size();
          if (covered > told && covered >= replayed) {
            told = covered;
            out.send(
                "event: version\nid: " + (watch.idOffset + seen) + "\n",
                Json.bytes(Json.object().put("version", covered)));
          }
        }
        out.flush();
      }
    } catch (Refusal ended) {
      out.sendError("end", String.valueOf(ended.getMessage()));
    }
  }

  private void replay(EventStream out) {
    seen = watch.count();
    try (View whole = watch.store.view();
        View view = whole.read(EventState.soFar(watch.spec.reading(), whole.kinds()))) {
      replayed = view.version();
      view.forEachCycle(
          watch.spec.query(),
          cycle -> {
            if (pass.isStopping()) {
              throw new Refusal(503, "the service is stopping");
            }
            out.send(EventStream.NO_ID, watch.json(cycle));
          });
    } catch (NotFoundException e) {
      // The vertex that the cycles go through is yet to come.
    }
  }

  @Override
  public void close() {}
}
