package dev.varve.keys;

import dev.varve.platform.linux.Native;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Swap;
import java.lang.invoke.VarHandle;

/**
 * The ids, plus one, of the integer keys from 0 up to a power of two: an array, and so one cache
 * miss.
 */
final class DirectTable implements AutoCloseable {
  /** Where a large block costs nothing until it is touched, a table has room to grow in place. */
  private static final int ROOM = Native.AVAILABLE ? 8 : 1;

  private final Block block;
  private final long address;
  private final long size;

  DirectTable(long size) {
    this(
        size,
        Block.allocate(size * Integer.BYTES * (size * Integer.BYTES < Block.HUGE_PAGE ? 1 : ROOM)));
  }

  private DirectTable(long size, Block block) {
    this.size = size;
    this.block = block;
    address = block.address();
  }

  boolean covers(long integer) {
    return Long.compareUnsigned(integer, size) < 0;
  }

  /** Returns the id of a key that the table covers, or -1. */
  int get(long integer) {
    return Memory.getInt(address + integer * Integer.BYTES) - 1;
  }

  void put(long integer, int id) {
    VarHandle.storeStoreFence();
    Memory.putInt(address + integer * Integer.BYTES, id + 1);
  }

  /**
   * Looks a range up, and tells whether the table covers all of it; if not, the ids mean nothing.
   * With no branch to mispredict, the processor has many cache misses in flight at once.
   */
  boolean getAll(long[] integers, int[] ids, int from, int to) {
    long mask = size - 1;
    long all = 0;
    for (int i = from; i < to; i++) {
      all |= integers[i];
    }
    if (!covers(all)) {
      return false;
    }
    for (int i = from; i < to; i++) {
      ids[i] = get(integers[i] & mask);
    }
    return true;
  }

  DirectTable grown(long larger) {
    if (larger * Integer.BYTES <= block.size()) {
      return new DirectTable(larger, block);
    }
    DirectTable copy = new DirectTable(larger);
    Memory.copy(address, copy.address, size * Integer.BYTES);
    return copy;
  }

  /** Frees the memory, unless the table that this one has {@link #grown} into still uses it. */
  void giveWayTo(DirectTable successor) {
    if (successor.address != address) {
      close();
    }
  }

  void swapOut(Swap swap) {
    swap.take(block, size * Integer.BYTES);
  }

  long size() {
    return size;
  }

  @Override
  public void close() {
    block.close();
  }
}
