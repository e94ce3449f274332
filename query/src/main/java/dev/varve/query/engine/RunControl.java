package dev.varve.query.engine;

import dev.varve.platform.threads.Supervision;
import dev.varve.query.Progress;
import dev.varve.query.RunOptions;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Progress and cancelling. */
final class RunControl {
  private static final long REPORT_NANOS = 100_000_000;

  /** Writing a temporary run counts as this share of the work. */
  private static final double PREPARING = 0.5;

  private final Thread caller = Thread.currentThread();
  private final RunOptions options;
  private long started = System.nanoTime();
  private long reported = started - REPORT_NANOS;
  private long rounds;

  /** The share that was done before the algorithm started. */
  private double prepared;

  private double done;

  RunControl(RunOptions options) {
    this.options = options;
  }

  /** Throws if the run is cancelled. Any thread may call it. */
  void check() {
    if (caller.isInterrupted() || options.cancelWhen().getAsBoolean()) {
      throw new CancellationException("the run was cancelled");
    }
  }

  /** Does work that comes before the algorithm, and is not part of its time. */
  <T> T prepare(Supplier<T> work) {
    T result = new Supervision(this::check, share -> report(PREPARING * share)).run(work);
    prepared = done;
    started = System.nanoTime();
    return result;
  }

  /** Does work in the middle of the algorithm. */
  <T> T watch(Supplier<T> work) {
    return new Supervision(this::check, _ -> {}).run(work);
  }

  void roundEnded() {
    rounds++;
    report(done);
  }

  /** Takes the algorithm's word on how much of its work is done. */
  void advance(double share) {
    report(prepared + (1 - prepared) * share);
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

  private void report(double share) {
    done = share > done ? Math.min(1, share) : done;
    long now = System.nanoTime();
    if (now - reported >= REPORT_NANOS) {
      reported = now;
      options.onProgress().accept(new Progress(rounds, done));
    }
    check();
  }
}
