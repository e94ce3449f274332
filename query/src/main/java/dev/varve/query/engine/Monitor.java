package dev.varve.query.engine;

import dev.varve.query.Progress;
import dev.varve.query.RunOptions;
import java.time.Duration;
import java.util.concurrent.CancellationException;

/** Progress and cancelling. */
final class Monitor {
  private static final long REPORT_NANOS = 100_000_000;

  private final Thread caller = Thread.currentThread();
  private final long started = System.nanoTime();
  private final RunOptions options;
  private long reported = started - REPORT_NANOS;
  private long rounds;
  private double done;

  Monitor(RunOptions options) {
    this.options = options;
  }

  boolean onCallersThread() {
    return Thread.currentThread() == caller;
  }

  /** Throws if the run is cancelled. Any thread may call it. */
  void check() {
    if (caller.isInterrupted() || options.cancelWhen().getAsBoolean()) {
      throw new CancellationException("the run was cancelled");
    }
  }

  void roundEnded() {
    rounds++;
    advance(done);
  }

  void advance(double share) {
    done = share > done ? Math.min(1, share) : done;
    long now = System.nanoTime();
    if (now - reported >= REPORT_NANOS) {
      reported = now;
      options.onProgress().accept(new Progress(rounds, done));
    }
    check();
  }

  void finish() {
    options.onProgress().accept(new Progress(rounds, 1));
  }

  long rounds() {
    return rounds;
  }

  Duration time() {
    return Duration.ofNanos(System.nanoTime() - started);
  }
}
