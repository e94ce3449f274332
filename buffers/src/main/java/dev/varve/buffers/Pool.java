package dev.varve.buffers;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.threads.Node;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;

/** A capped supply of pages for the buffers of one NUMA node. */
public final class Pool implements AutoCloseable {
  /** The most that a buffer's 25-bit address can reach. */
  public static final long MAX_BYTES = 512 << 20;

  private final Block block;
  private final int pages;
  private final IntArrayList free = new IntArrayList();
  private int untouched;

  public Pool(long bytes, Node node) {
    pages = (int) (Math.min(bytes, MAX_BYTES) / Memory.PAGE);
    block = node.allocate((long) pages * Memory.PAGE + Overflow.SLACK);
  }

  public long capacity() {
    return (long) pages * Memory.PAGE;
  }

  public synchronized long usedBytes() {
    return (long) (untouched - free.size()) * Memory.PAGE;
  }

  public long address() {
    return block.address();
  }

  /** Returns the number of a page, or -1 if there is none. Pages that were used before go first. */
  synchronized int take() {
    if (!free.isEmpty()) {
      return free.popInt();
    }
    return untouched < pages ? untouched++ : -1;
  }

  synchronized void giveBack(IntList taken) {
    free.addAll(taken);
  }

  @Override
  public void close() {
    block.close();
  }
}
