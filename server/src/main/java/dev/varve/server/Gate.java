package dev.varve.server;

import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Bounds the requests that are under way, and their memory. Nobody waits at it. */
final class Gate {
  /** How long a shutdown waits for clients that are slow to send or to read. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final int maxRequests;
  private final long maxBytes;
  private int working;
  private int unanswered;
  private long bytes;
  private volatile boolean shut;

  Gate(ServiceOptions options) {
    maxRequests = options.maxRequests;
    maxBytes = options.requestMemory;
    Gauge.builder("varve.http.active", this, Gate::working)
        .description("Requests under way")
        .register(options.registry);
  }

  /** One request's share. */
  final class Pass implements AutoCloseable {
    private boolean entered;
    private boolean finished;
    private long held;

    void enter() {
      synchronized (Gate.this) {
        requireOpen(this);
        if (working >= maxRequests) {
          throw new Refusal(429, maxRequests + " requests are under way already; try again");
        }
        working++;
        unanswered++;
        entered = true;
      }
    }

    /** Raises the memory that the request may use. One that is alone always gets it. */
    void need(long total) {
      if (total <= held) {
        return;
      }
      synchronized (Gate.this) {
        if (bytes > held && bytes - held + total > maxBytes) {
          throw new Refusal(429, "the requests under way fill their memory; try again");
        }
        bytes += total - held;
        held = total;
      }
    }

    /** Gives the share back before the answer goes out, so that its client's next one finds it. */
    void finish() {
      if (entered && !finished) {
        finished = true;
        synchronized (Gate.this) {
          working--;
          bytes -= held;
        }
      }
    }

    @Override
    public void close() {
      finish();
      if (entered) {
        synchronized (Gate.this) {
          if (--unanswered == 0 && shut) {
            Gate.this.notifyAll();
          }
        }
      }
    }
  }

  Pass pass() {
    return new Pass();
  }

  /** Refuses all but the requests that had entered when the gate was shut. */
  void requireOpen(Pass pass) {
    if (shut && !pass.entered) {
      throw new Refusal(503, "the service is stopping");
    }
  }

  synchronized void shut() {
    shut = true;
  }

  synchronized void awaitEmpty() throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (long left = PATIENCE.toNanos(); unanswered > 0 && left > 0; ) {
      TimeUnit.NANOSECONDS.timedWait(this, left);
      left = deadline - System.nanoTime();
    }
  }

  private synchronized double working() {
    return working;
  }
}
