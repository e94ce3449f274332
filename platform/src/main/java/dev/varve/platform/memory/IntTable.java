package dev.varve.platform.memory;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * An off-heap array of ints that starts as zeros and takes memory only for pages that are written.
 * One thread writes at a time; others may read meanwhile, and see an old or a new value.
 */
public final class IntTable {
  /** The number of entries in a page. */
  public static final int PAGE_ENTRIES = Memory.PAGE / Integer.BYTES;

  private static final int PAGE_SHIFT = Integer.numberOfTrailingZeros(PAGE_ENTRIES);

  private final Slab slab;
  private long[] pages = {};

  public IntTable(Slab slab) {
    this.slab = slab;
  }

  public int get(int index) {
    long page = page(index >>> PAGE_SHIFT);
    return page == 0 ? 0 : Memory.getInt(page + offset(index));
  }

  public void set(int index, int value) {
    Memory.putInt(address(index), value);
  }

  /** Returns the address of an entry, for its writer. */
  public long address(int index) {
    long page = page(index >>> PAGE_SHIFT);
    return (page != 0 ? page : addPage(index >>> PAGE_SHIFT)) + offset(index);
  }

  /** Returns the number of the page after the last one that may have been written. */
  public int pageCount() {
    return pages.length;
  }

  /** Returns the address of a page's entries, or 0 if none of them was ever written. */
  public long page(int number) {
    long[] known = pages;
    return number < known.length ? known[number] : 0;
  }

  /** See {@link Memory#warm}. */
  public int warm() {
    int sum = 0;
    for (long page : pages) {
      sum += page == 0 ? 0 : Memory.warm(page, Memory.PAGE);
    }
    return sum;
  }

  private long addPage(int number) {
    if (number >= pages.length) {
      long[] more = Arrays.copyOf(pages, number + 1 + number / 4);
      VarHandle.storeStoreFence();
      pages = more;
    }
    long page = slab.page();
    pages[number] = page;
    return page;
  }

  private static long offset(int index) {
    return (index & (PAGE_ENTRIES - 1)) * (long) Integer.BYTES;
  }

  /** Returns a table for reading, whose pages are where {@code move} says. */
  public IntTable moved(LongUnaryOperator move) {
    IntTable moved = new IntTable(slab);
    moved.pages =
        Arrays.stream(pages).map(page -> page == 0 ? 0 : move.applyAsLong(page)).toArray();
    return moved;
  }
}
