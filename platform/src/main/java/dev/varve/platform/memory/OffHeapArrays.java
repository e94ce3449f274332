package dev.varve.platform.memory;

import java.util.concurrent.atomic.AtomicLong;

/** Memory for working arrays that are too large for the heap. */
final class OffHeapArrays {
  /** No working array on the heap has more bytes. */
  static final long HEAP_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 64, 1 << 28);

  /**
   * The collector does not know how much an abandoned array holds, so it is run after this much.
   */
  private static final long BYTES_PER_COLLECTION = 16 * HEAP_BYTES + (64 << 20);

  private static final AtomicLong ALLOCATED = new AtomicLong();

  private OffHeapArrays() {}

  /** Returns memory that lasts while it is reachable. */
  static Pages allocate(long bytes) {
    if (ALLOCATED.addAndGet(bytes) > BYTES_PER_COLLECTION) {
      ALLOCATED.set(0);
      System.gc();
    }
    return Pages.allocate(bytes);
  }
}
