package dev.varve.platform.memory;

import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A working array of ints that grows. It leaves the heap when it gets large, so that no list has to
 * fit there.
 */
@SuppressWarnings("ReachabilityFenceUsage") // An access that throws has touched nothing.
public final class WorkInts {
  private static final int[] NONE = {};

  private int[] small;
  private @Nullable Pages large;
  private int capacity;

  public WorkInts(int capacity) {
    small = NONE;
    grow(capacity, 0);
  }

  public int capacity() {
    return capacity;
  }

  /** Takes a larger capacity, and keeps so many of the first ints. */
  public void grow(int length, int kept) {
    Pages old = large;
    if (old == null && 4L * length <= OffHeapArrays.HEAP_BYTES) {
      small = Arrays.copyOf(small, length);
    } else {
      Pages larger = OffHeapArrays.allocate(4L * length);
      copyTo(larger.address(), kept);
      large = larger;
      small = NONE;
      if (old != null) {
        old.discard();
      }
    }
    capacity = length;
  }

  public int get(int index) {
    return index < small.length ? small[index] : getLarge(index);
  }

  public void set(int index, int value) {
    if (index < small.length) {
      small[index] = value;
    } else {
      Memory.putInt(address(index, 1), value);
      Reference.reachabilityFence(this);
    }
  }

  /** Returns the array, unless the ints have left the heap. */
  int @Nullable [] onHeap() {
    return large == null ? small : null;
  }

  void copyFrom(long address, int index, int count) {
    if (large == null) {
      Memory.read(address, small, index, count);
    } else {
      Memory.copy(address, address(index, count), 4L * count);
    }
    Reference.reachabilityFence(this);
  }

  /** Copies the first ints. */
  void copyTo(long address, int count) {
    if (large == null) {
      Memory.write(small, 0, address, count);
    } else {
      Memory.copy(address(0, count), address, 4L * count);
    }
    Reference.reachabilityFence(this);
  }

  /** Returns a copy of the first ints. */
  WorkInts copy(int count) {
    WorkInts copy = new WorkInts(count);
    if (large == null) {
      System.arraycopy(small, 0, copy.small, 0, count);
    } else {
      copy.copyFrom(address(0, count), 0, count);
    }
    Reference.reachabilityFence(this);
    return copy;
  }

  /** The two ranges may overlap. */
  void move(int from, int to, int count) {
    if (large == null) {
      System.arraycopy(small, from, small, to, count);
    } else {
      copyFrom(address(from, count), to, count);
    }
  }

  private int getLarge(int index) {
    int value = Memory.getInt(address(index, 1));
    Reference.reachabilityFence(this);
    return value;
  }

  private long address(int index, int count) {
    return 4L * Objects.checkFromIndexSize(index, count, capacity)
        + Objects.requireNonNull(large).address();
  }
}
