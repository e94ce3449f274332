package dev.varve.platform.threads;

import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches over long work: the jobs that {@link Workers} run for it can be cancelled between two
 * tasks, and the thread that waits for them reports how far the work has come.
 */
public final class Supervision {
  private static final ScopedValue<Supervision> CURRENT = ScopedValue.newInstance();

  private final Runnable check;
  private final DoubleConsumer progress;
  private double from;
  private double to;

  /**
   * Either of these may throw, which ends the work.
   *
   * @param check is called on any of the work's threads
   * @param progress is told the share that is done, on the thread that started the work
   */
  public Supervision(Runnable check, DoubleConsumer progress) {
    this.check = check;
    this.progress = progress;
  }

  public <T> T run(Supplier<T> work) {
    return ScopedValue.where(CURRENT, this).call(work::get);
  }

  /** Runs a part of the work that others depend on, and that therefore must not stop half-way. */
  public static <T> T suspend(Supplier<T> work) {
    return new Supervision(() -> {}, _ -> {}).run(work);
  }

  /** Says that the calling thread's next step takes its work from one share to another. */
  public static void step(double from, double to) {
    Supervision current = current();
    if (current != null) {
      current.from = from;
      current.to = to;
      current.report(0);
    }
  }

  /** Ends the calling thread's work if it is cancelled. A long loop on that thread calls this. */
  public static void poll() {
    Supervision current = current();
    if (current != null) {
      current.report(0);
    }
  }

  /**
   * Returns what a long task calls to be cancelled with the calling thread's work, on any thread.
   */
  public static Runnable checkOfCaller() {
    Supervision current = current();
    return current == null ? () -> {} : current.check;
  }

  static @Nullable Supervision current() {
    return CURRENT.isBound() ? CURRENT.get() : null;
  }

  void check() {
    check.run();
  }

  /** Reports that a share of the current step is done. */
  void report(double share) {
    check.run();
    progress.accept(from + (to - from) * share);
  }
}
