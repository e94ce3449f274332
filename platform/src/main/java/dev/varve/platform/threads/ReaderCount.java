package dev.varve.platform.threads;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BooleanSupplier;
import org.agrona.BitUtil;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/**
 * Counts the threads that are inside something. Each counts in one of several lines of the cache,
 * so readers do not slow each other, and the rare thread that asks for all of them pays for the
 * sum.
 */
public final class ReaderCount {
  /** More threads than this share the lines, which keeps a counter small. */
  private static final int MOST_STRIPES = 32;

  private static final int STRIPES =
      Math.min(
          MOST_STRIPES,
          BitUtil.findNextPositivePowerOfTwo(2 * Runtime.getRuntime().availableProcessors()));
  private static final int STRIDE = BitUtil.CACHE_LINE_LENGTH / Integer.BYTES;

  /** The first line is left to the array's length, which all threads read. */
  private final AtomicIntegerArray counts = new AtomicIntegerArray((STRIPES + 1) * STRIDE);

  private volatile boolean barred;

  /** Lets the calling thread in, unless that is barred. Either way it must {@link #leave}. */
  public boolean enter() {
    counts.incrementAndGet(place());
    return !barred;
  }

  /**
   * Tells whether entering is barred and the caller was the last inside. Several may be told so.
   */
  public boolean leave() {
    counts.decrementAndGet(place());
    return barred && isEmpty();
  }

  /** Bars entering, and tells whether nobody is inside. */
  public boolean bar() {
    barred = true;
    return isEmpty();
  }

  /** Enters, and waits for that while {@link #exclusively} runs. */
  public void enterWhenFree() {
    while (!enter()) {
      leave();
      waitUntil(() -> !barred);
    }
  }

  /** Runs {@code work} while nobody is inside. One thread may do so at a time. */
  public void exclusively(Runnable work) {
    barred = true;
    try {
      waitUntil(this::isEmpty);
      work.run();
    } finally {
      barred = false;
    }
  }

  private boolean isEmpty() {
    for (int stripe = 1; stripe <= STRIPES; stripe++) {
      if (counts.get(stripe * STRIDE) != 0) {
        return false;
      }
    }
    return true;
  }

  private static void waitUntil(BooleanSupplier condition) {
    for (IdleStrategy idle = new BackoffIdleStrategy(); !condition.getAsBoolean(); ) {
      idle.idle();
    }
  }

  private static int place() {
    return (1 + ((int) Thread.currentThread().threadId() & (STRIPES - 1))) * STRIDE;
  }
}
