package dev.varve.query.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A number, or none, for each id. One thread changes it; a {@link #freeze frozen} copy shares its
 * pages until they change.
 */
public final class PagedValues {
  private static final int PAGE_BITS = 8;
  static final int PAGE = 1 << PAGE_BITS;

  /**
   * Numbers are kept with these bits flipped, so that a new page has none. It is a NaN that no
   * arithmetic gives.
   */
  private static final long NONE = 0xfff4_0000_0000_0001L;

  private static final long[] EMPTY = new long[PAGE];

  private long[][] pages;

  /** The pages that no frozen copy has. */
  private final BitSet own = new BitSet();

  /** Creates one that has no numbers. */
  public PagedValues() {
    this(new long[0][]);
  }

  private PagedValues(long[][] pages) {
    this.pages = pages;
  }

  /** Returns the numbers of the ids in a bitmap. It is much faster than setting them. */
  public static PagedValues of(long[] ids, IntToDoubleFunction values) {
    PagedValues all = new PagedValues();
    for (int word = ids.length - 1; word >= 0; word--) {
      all.fill(word * Long.SIZE, ids[word], values);
    }
    return all;
  }

  public boolean has(int id) {
    return bits(id) != 0;
  }

  /** Returns the number of an id, or NaN. */
  public double get(int id) {
    return Double.longBitsToDouble(bits(id) ^ NONE);
  }

  public void set(int id, double value) {
    setBits(id, Double.doubleToLongBits(value) ^ NONE);
  }

  public void remove(int id) {
    setBits(id, 0);
  }

  /** Gives each id that has a number a new one. */
  public void replaceAll(IntToDoubleFunction values) {
    for (int page = 0; page < pages.length; page++) {
      long[] before = pages[page];
      long[] after = own.get(page) ? before : new long[PAGE];
      for (int i = 0; i < PAGE; i++) {
        if (before[i] != 0) {
          after[i] = Double.doubleToRawLongBits(values.applyAsDouble(page * PAGE + i)) ^ NONE;
        }
      }
      pages[page] = after;
      own.set(page);
    }
  }

  /** Returns a copy that is never changed. */
  public PagedValues freeze() {
    own.clear();
    return new PagedValues(pages.clone());
  }

  /** Returns about how much memory this has that {@code other} does not share. */
  public long bytesBeyond(PagedValues other) {
    long bytes = (long) pages.length * Integer.BYTES;
    for (int page = 0; page < pages.length; page++) {
      bytes += sharesPage(other, page) ? 0 : PAGE * Long.BYTES;
    }
    return bytes;
  }

  /** Returns a number above every id that has a number. */
  public int bound() {
    return (int) Math.min(Integer.MAX_VALUE, (long) pages.length * PAGE);
  }

  /** Returns the ids that have numbers. */
  IntStream ids() {
    return IntStream.range(0, pages.length)
        .filter(page -> pages[page] != EMPTY)
        .mapMulti(
            (page, ids) -> {
              for (int first = 0; first < PAGE; first += Long.SIZE) {
                // Which ids have one cannot be predicted, so that is no branch.
                long present = 0;
                for (int i = 0; i < Long.SIZE; i++) {
                  long bits = pages[page][first + i];
                  present |= (bits | -bits) >>> 63 << i;
                }
                for (; present != 0; present &= present - 1) {
                  ids.accept(page * PAGE + first + Long.numberOfTrailingZeros(present));
                }
              }
            });
  }

  boolean sharesPage(PagedValues other, int page) {
    return page(page) == other.page(page);
  }

  long bits(int id) {
    return page(id >>> PAGE_BITS)[id & (PAGE - 1)];
  }

  private void fill(int first, long ids, IntToDoubleFunction values) {
    if (ids != 0 && !own.get(first >>> PAGE_BITS)) {
      take(first >>> PAGE_BITS);
    }
    long[] page = page(first >>> PAGE_BITS);
    for (long left = ids; left != 0; left &= left - 1) {
      int id = first + Long.numberOfTrailingZeros(left);
      page[id & (PAGE - 1)] = Double.doubleToLongBits(values.applyAsDouble(id)) ^ NONE;
    }
  }

  private long[] page(int page) {
    return page < pages.length ? pages[page] : EMPTY;
  }

  private void setBits(int id, long bits) {
    int page = id >>> PAGE_BITS;
    if (!own.get(page)) {
      if (bits(id) == bits) {
        return;
      }
      take(page);
    }
    pages[page][id & (PAGE - 1)] = bits;
  }

  private void take(int page) {
    if (page >= pages.length) {
      int before = pages.length;
      pages = Arrays.copyOf(pages, page + 1 + page / 16);
      Arrays.fill(pages, before, pages.length, EMPTY);
    }
    pages[page] = pages[page] == EMPTY ? new long[PAGE] : pages[page].clone();
    own.set(page);
  }
}
