package dev.varve.platform.memory;

import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import java.lang.foreign.Arena;

/** A range of native memory, or of a mapped file, that is valid until it is closed. */
public final class Block implements AutoCloseable {
  /** The size of a huge page. */
  public static final int HUGE_PAGE = 2 << 20;

  /** The C library would keep what is freed of larger blocks, in a heap for each thread. */
  private static final int LEAST_MAPPED = 128 << 10;

  private final long address;
  private final long size;
  private final Runnable free;
  private boolean closed;

  /** Wraps a range that {@code free} gives back. */
  public Block(long address, long size, Runnable free) {
    this.address = address;
    this.size = size;
    this.free = free;
  }

  /**
   * Returns zeroed, page-aligned memory. On Linux a block of a huge page or more is made of huge
   * pages, and those that are never touched cost nothing.
   */
  public static Block allocate(long bytes) {
    if (!Native.AVAILABLE) {
      Arena arena = Arena.ofShared();
      return new Block(
          arena.allocate(Math.max(bytes, 1), Memory.PAGE).address(), bytes, arena::close);
    }
    if (bytes < LEAST_MAPPED) {
      return Malloc.allocate(bytes);
    } else if (bytes < HUGE_PAGE) {
      long address = Linux.mapAnonymous(bytes);
      return new Block(address, bytes, () -> Linux.unmap(address, bytes));
    }
    long mapped = Memory.align(bytes, HUGE_PAGE) + HUGE_PAGE;
    long start = Linux.mapAnonymous(mapped);

    Linux.advise(start, mapped, Linux.MADV_HUGEPAGE);
    return new Block(Memory.align(start, HUGE_PAGE), bytes, () -> Linux.unmap(start, mapped));
  }

  public long address() {
    return address;
  }

  public long size() {
    return size;
  }

  /** Maps all pages of a file's mapping in one call, which is cheaper than a fault for each. */
  public void populate(long offset, long bytes) {
    if (bytes >= HUGE_PAGE && Native.AVAILABLE) {
      Linux.advise(address + offset, bytes, Linux.MADV_POPULATE_READ);
    }
  }

  /** Takes the pages of a file's mapping out of the resident set. They come back when read. */
  public void evict() {
    if (size >= HUGE_PAGE && Native.AVAILABLE) {
      Linux.advise(address, size, Linux.MADV_DONTNEED);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      free.run();
    }
  }

  /** Tells whether a block from {@link #allocate} is a mapping of its own. */
  boolean hasOwnPages() {
    return Native.AVAILABLE && size >= LEAST_MAPPED;
  }
}
