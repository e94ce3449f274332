package dev.varve.platform.memory;

import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What {@link WorkInts} is for longs, or the bits of doubles. */
@SuppressWarnings("ReachabilityFenceUsage") // An access that throws has touched nothing.
public final class WorkLongs {
  private static final long[] NONE = {};
  private static final int MOST_ON_HEAP = (int) (OffHeapArrays.HEAP_BYTES / Long.BYTES);

  private long[] small = NONE;
  private @Nullable Pages large;
  private int capacity;

  /** Makes room for so many, and keeps none of the old ones. */
  public void reserve(int length) {
    if (length > capacity) {
      if (large != null) {
        large.discard();
      }
      capacity = (int) Math.min(Integer.MAX_VALUE, length + length / 4L);
      small = capacity <= MOST_ON_HEAP ? new long[capacity] : NONE;
      large = capacity <= MOST_ON_HEAP ? null : OffHeapArrays.allocate(8L * capacity);
    }
  }

  public long get(int index) {
    return index < small.length ? small[index] : getLarge(index);
  }

  public void set(int index, long value) {
    if (index < small.length) {
      small[index] = value;
    } else {
      Memory.putLong(address(index), value);
      Reference.reachabilityFence(this);
    }
  }

  public double getDouble(int index) {
    return Double.longBitsToDouble(get(index));
  }

  /**
   * Sorts the first {@code count}. Off the heap it sorts as many at a time as may be on it, and
   * merges those.
   */
  public void sort(int count) {
    if (large == null) {
      Arrays.sort(small, 0, count);
      return;
    }
    long[] part = new long[Math.min(count, MOST_ON_HEAP)];
    for (int from = 0, length; from < count; from += length) {
      length = Math.min(part.length, count - from);
      Memory.read(address(from), part, 0, length);
      Arrays.sort(part, 0, length);
      Memory.write(part, 0, address(from), length);
    }
    try (Scratch spare = new Scratch()) {
      for (long width = 8L * part.length, all = 8L * count; width < all; width *= 2) {
        for (long from = 0; from + width < all; from += 2 * width) {
          merge(address(0) + from, width, Math.min(2 * width, all - from), spare.reserve(width));
        }
      }
    }
    Reference.reachabilityFence(this);
  }

  /** Merges the first bytes at an address with the rest. */
  private static void merge(long start, long firstBytes, long bytes, long spare) {
    Memory.copy(start, spare, firstBytes);
    long right = start + firstBytes;
    for (long left = spare, to = start; left < spare + firstBytes; to += Long.BYTES) {
      boolean takesRight = right < start + bytes && Memory.getLong(right) < Memory.getLong(left);
      Memory.putLong(to, Memory.getLong(takesRight ? right : left));
      right += takesRight ? Long.BYTES : 0;
      left += takesRight ? 0 : Long.BYTES;
    }
  }

  private long getLarge(int index) {
    long value = Memory.getLong(address(index));
    Reference.reachabilityFence(this);
    return value;
  }

  private long address(int index) {
    return 8L * Objects.checkIndex(index, capacity) + Objects.requireNonNull(large).address();
  }
}
