package dev.varve.platform.threads;

import java.util.concurrent.TimeUnit;

/** Waits to the end. An interrupt that comes meanwhile is kept for the caller. */
public final class Uninterrupted {
  /** A wait that may be started again. */
  @FunctionalInterface
  public interface Wait<T> {
    T get() throws InterruptedException;
  }

  private Uninterrupted() {}

  public static <T> T get(Wait<T> wait) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return wait.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public static void sleep(long nanos) {
    long end = System.nanoTime() + nanos;
    get(
        () -> {
          TimeUnit.NANOSECONDS.sleep(end - System.nanoTime());
          return end;
        });
  }

  public static void join(Thread thread) {
    get(
        () -> {
          thread.join();
          return thread;
        });
  }
}
