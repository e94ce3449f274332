package dev.varve.query.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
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

  /**
   * Returns the numbers of those ids below a bound that have one. It is much faster than setting
   * them out of order.
   */
  public static PagedValues of(int bound, IntPredicate has, IntToDoubleFunction values) {
    long[][] pages = new long[Math.ceilDiv(bound, PAGE)][PAGE];
    for (int id = 0; id < bound; id++) {
      if (has.test(id)) {
        pages[id >>> PAGE_BITS][id & (PAGE - 1)] =
            Double.doubleToLongBits(values.applyAsDouble(id)) ^ NONE;
      }
    }
    PagedValues all = new PagedValues(pages);
    all.own.set(0, pages.length);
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

  /** Returns the ids in the pages that may have numbers. */
  IntStream ids() {
    return IntStream.range(0, pages.length)
        .filter(page -> pages[page] != EMPTY)
        .flatMap(page -> IntStream.range(page * PAGE, (page + 1) * PAGE));
  }

  boolean sharesPage(PagedValues other, int page) {
    return page(page) == other.page(page);
  }

  long bits(int id) {
    return page(id >>> PAGE_BITS)[id & (PAGE - 1)];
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
    pages[page] = pages[page].clone();
    own.set(page);
  }
}
