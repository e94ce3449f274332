package dev.varve.server.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.query.RunOptions;
import dev.varve.server.http.Json;
import dev.varve.server.http.Refusal;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One run of an algorithm that a client asked for. */
final class Job implements Runnable {
  private enum State {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  final String id;
  private final JobSpec spec;
  private final Varve store;

  /** Held from the start, so that the snapshot cannot be dropped while the job waits. */
  private final @Nullable View snapshot;

  private volatile State state = State.QUEUED;
  private volatile double progress;
  private volatile long version = -1;
  private @Nullable SharedResult findings;
  private @Nullable String error;

  Job(String id, JobSpec spec, Varve store) {
    this.id = id;
    this.spec = spec;
    this.store = store;
    snapshot = spec.graph().at().isPresent() ? spec.graph().open(store) : null;
  }

  @Override
  public void run() {
    synchronized (this) {
      if (state != State.QUEUED) {
        return;
      }
      state = State.RUNNING;
    }
    RunOptions options =
        spec.options()
            .onProgress(now -> progress = now.done())
            .cancelWhen(() -> state == State.CANCELLED);
    try (View view = snapshot == null ? spec.graph().open(store) : snapshot) {
      version = view.version();
      finish(new SharedResult(spec.name(), view.run(spec.algorithm(), options)));
    } catch (CancellationException e) {
      cancel();
    } catch (RuntimeException | Error e) {
      fail(Refusal.of(e).getMessage());
    }
  }

  private synchronized void finish(SharedResult found) {
    if (state == State.RUNNING) {
      findings = found;
      progress = 1;
      state = State.DONE;
    } else {
      found.close();
    }
  }

  private synchronized void fail(String message) {
    if (state == State.RUNNING) {
      error = message;
      state = State.FAILED;
    }
  }

  /** Stops the job if it has not ended, and frees its result if it has. */
  synchronized void cancel() {
    if (state == State.QUEUED && snapshot != null) {
      snapshot.close();
    }
    if (findings != null) {
      findings.close();
    }
    if (!ended()) {
      state = State.CANCELLED;
    }
  }

  boolean ended() {
    State now = state;
    return now != State.QUEUED && now != State.RUNNING;
  }

  synchronized SharedResult findings() {
    if (findings == null) {
      throw new Refusal(
          409,
          "the job has no result: it is " + Json.name(state) + (error == null ? "" : ": " + error));
    }
    return findings;
  }

  synchronized ObjectNode describe() {
    ObjectNode answer =
        Json.object()
            .put("id", id)
            .put("algorithm", spec.name())
            .put("state", Json.name(state))
            .put("progress", progress);
    if (version >= 0) {
      answer.put("version", version);
    }
    if (findings != null) {
      findings.describe(answer);
    }
    return error == null ? answer : answer.put("error", error);
  }
}
