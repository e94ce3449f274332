package dev.varve.buffers;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.threads.Node;

/** A capped supply of pages for the buffers of one NUMA node. */
public final class Pool implements AutoCloseable {
  /** The most that a buffer's 25-bit address can reach. */
  public static final long MAX_BYTES = 512 << 20;

  private final Block block;
  private final int pages;
  private final int[] free;
  private int freeCount;
  private int untouched;

  public Pool(long bytes, Node node) {
    pages = (int) (Math.min(bytes, MAX_BYTES) / Memory.PAGE);
    block = node.allocate((long) pages * Memory.PAGE + Overflow.SLACK);
    free = new int[pages];
  }

  public long capacity() {
    return (long) pages * Memory.PAGE;
  }

  public synchronized long usedBytes() {
    return (long) (untouched - freeCount) * Memory.PAGE;
  }

  public long address() {
    return block.address();
  }

  /** Returns the number of a page, or -1 if there is none. Pages that were used before go first. */
  synchronized int take() {
    if (freeCount > 0) {
      return free[--freeCount];
    }
    return untouched < pages ? untouched++ : -1;
  }

  synchronized void giveBack(int[] taken, int from, int to) {
    System.arraycopy(taken, from, free, freeCount, to - from);
    freeCount += to - from;
  }

  @Override
  public void close() {
    block.close();
  }
}
