package dev.varve.server.http;

import dev.varve.server.ServiceOptions;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Bounds the requests that are under way, and their memory. Nobody waits at it. */
public final class RequestLimiter {
  /** How long a shutdown waits for clients that are slow to send or to read. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private static final int SMALL_ANSWER = 1 << 14;

  /** How many clients may follow events. Each takes a thread. */
  public static final int MAX_STREAMS = 256;

  private final int maxRequests;
  private final long maxBytes;
  private int working;
  private int streams;
  private int unanswered;
  private long bytes;
  private volatile boolean shut;

  public RequestLimiter(ServiceOptions options) {
    maxRequests = options.maxRequests;
    maxBytes = options.requestMemory;
    Gauge.builder("varve.http.active", this, RequestLimiter::working)
        .description("Requests under way")
        .register(options.registry);
  }

  /** One request's share. */
  public final class Pass {
    private boolean entered;

    private boolean endless;
    private long held;

    public void enter() {
      synchronized (RequestLimiter.this) {
        requireOpen(this);
        if (working >= maxRequests) {
          throw new Refusal(429, maxRequests + " requests are under way already; try again");
        }
        working++;
        unanswered++;
        entered = true;
      }
    }

    /** Counts the request among those that follow events, which leave their place to others. */
    public void follow() {
      synchronized (RequestLimiter.this) {
        if (streams >= MAX_STREAMS) {
          throw new Refusal(429, MAX_STREAMS + " clients follow changes already; try again");
        }
        streams++;
        working--;
        endless = true;
      }
    }

    public boolean isStopping() {
      return shut;
    }

    /** Raises the memory that the request may use. */
    public void need(long total) {
      if (total <= held) {
        return;
      }
      if (total > maxBytes) {
        throw new Refusal(
            413,
            "the request needs more than the "
                + maxBytes
                + " bytes of memory that all requests share; send smaller ones");
      }
      synchronized (RequestLimiter.this) {
        if (bytes - held + total > maxBytes) {
          throw new Refusal(429, "the requests under way fill their memory; try again");
        }
        hold(total);
      }
    }

    /**
     * Gives back all but the memory of a large answer. That is done before the answer goes out, so
     * that the client's next request finds room.
     */
    public void finish(long answerBytes) {
      if (entered) {
        synchronized (RequestLimiter.this) {
          streams -= endless ? 1 : 0;
          working -= endless ? 0 : 1;
          hold(answerBytes > SMALL_ANSWER ? answerBytes : 0);
        }
      }
    }

    /** Says that the answer is out, or never will be. */
    public void close() {
      if (entered) {
        synchronized (RequestLimiter.this) {
          hold(0);
          if (--unanswered == 0 && shut) {
            RequestLimiter.this.notifyAll();
          }
        }
      }
    }

    private void hold(long total) {
      bytes += total - held;
      held = total;
    }
  }

  public Pass pass() {
    return new Pass();
  }

  /** Refuses all but the requests that had entered when the limiter was shut. */
  void requireOpen(Pass pass) {
    if (shut && !pass.entered) {
      throw new Refusal(503, "the service is stopping");
    }
  }

  public synchronized void shut() {
    shut = true;
  }

  public synchronized void awaitEmpty() throws InterruptedException {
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
