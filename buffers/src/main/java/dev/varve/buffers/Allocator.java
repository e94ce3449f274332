package dev.varve.buffers;

import dev.varve.platform.memory.Memory;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Cuts one shard's pages into buffers. A buffer is named by its offset in the pool, in units of 16
 * bytes, and is aligned to its size.
 */
final class Allocator {
  static final int UNIT = 16;
  static final int NONE = -1;

  private static final int SIZES = 5;
  private static final int UNITS_PER_LINE = 16;
  private static final int UNITS_PER_PAGE = Memory.PAGE / UNIT;

  private final Pool pool;
  private final long base;

  /** For each size, the buffer freed last, whose first word names the one before it. */
  private final int[] freed = new int[SIZES];

  /** For each size, the next buffer in the line that is being cut up. */
  private final int[] next = new int[SIZES];

  /** The first page is never given back, so a shard can always go on after flushing itself. */
  private final IntArrayList pages = new IntArrayList();

  private int nextLine;
  private int pageEnd;

  Allocator(Pool pool) {
    this.pool = pool;
    base = pool.address();
    pages.add(pool.take());
    if (pages.getInt(0) < 0) {
      throw new IllegalArgumentException("the pool has less than a page for each shard");
    }
    reset();
  }

  /** Returns a buffer of {@code 16 << size} bytes, or {@link #NONE} if the pool is empty. */
  int allocate(int size) {
    int buffer = freed[size];
    if (buffer != NONE) {
      freed[size] = Memory.getInt(address(buffer));
      return buffer;
    }
    buffer = next[size] % UNITS_PER_LINE != 0 ? next[size] : line();
    next[size] = buffer == NONE ? 0 : buffer + (1 << size);
    return buffer;
  }

  void free(int buffer, int size) {
    Memory.putInt(address(buffer), freed[size]);
    freed[size] = buffer;
  }

  /** Frees every buffer. */
  void reset() {
    pool.giveBack(pages.subList(1, pages.size()));
    pages.size(1);
    nextLine = pages.getInt(0) * UNITS_PER_PAGE;
    pageEnd = nextLine + UNITS_PER_PAGE;
    Arrays.fill(freed, NONE);
    Arrays.fill(next, 0);
  }

  int pages() {
    return pages.size();
  }

  /** See {@link Memory#warm}. */
  int warm() {
    int sum = 0;
    for (int i = 0; i < pages.size(); i++) {
      sum += Memory.warm(address(pages.getInt(i) * UNITS_PER_PAGE), Memory.PAGE);
    }
    return sum;
  }

  long address(int buffer) {
    return base + (long) buffer * UNIT;
  }

  private int line() {
    if (nextLine == pageEnd) {
      int page = pool.take();
      if (page < 0) {
        return NONE;
      }
      pages.add(page);
      nextLine = page * UNITS_PER_PAGE;
      pageEnd = nextLine + UNITS_PER_PAGE;
    }
    nextLine += UNITS_PER_LINE;
    return nextLine - UNITS_PER_LINE;
  }
}
