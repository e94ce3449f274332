package dev.varve.query.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A number, or none, for each id. One thread changes it; a {@link #freeze frozen} copy shares its
 * pages until they change. Pages are small and lie in groups, since the collector has to copy all
 * that a change replaces.
 */
public final class PagedValues {
  private static final int PAGE_BITS = 5;
  static final int PAGE = 1 << PAGE_BITS;
  private static final int GROUP_BITS = 5;
  private static final int GROUP = 1 << GROUP_BITS;

  /**
   * Numbers are kept with these bits flipped, so that a new page has none. It is a NaN that no
   * arithmetic gives.
   */
  private static final long NONE = 0xfff4_0000_0000_0001L;

  private static final long[] EMPTY = new long[PAGE];
  private static final long[][] EMPTY_GROUP =
      Collections.nCopies(GROUP, EMPTY).toArray(long[][]::new);

  private long[][][] groups;

  /** The pages and the groups that no frozen copy has. */
  private final BitSet own = new BitSet();

  private final BitSet ownGroups = new BitSet();

  /** Creates one that has no numbers. */
  public PagedValues() {
    this(new long[0][][]);
  }

  private PagedValues(long[][][] groups) {
    this.groups = groups;
  }

  /** Returns the numbers of the ids in a bitmap. It is much faster than setting them. */
  public static PagedValues of(long[] ids, IntToDoubleFunction values) {
    PagedValues all = new PagedValues();
    for (int page = ids.length * (Long.SIZE / PAGE) - 1; page >= 0; page--) {
      all.fill(page, (int) (ids[page * PAGE / Long.SIZE] >>> (page * PAGE)), values);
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
    for (int page = 0; page < groups.length * GROUP; page++) {
      fill(page, present(page), values);
    }
  }

  /** Returns a copy that is never changed. */
  public PagedValues freeze() {
    own.clear();
    ownGroups.clear();
    return new PagedValues(groups.clone());
  }

  /** Returns about how much memory this has that {@code other} does not share. */
  public long bytesBeyond(PagedValues other) {
    return (long) groups.length * Integer.BYTES
        + pagesBeyond(other).count() * (PAGE * Long.BYTES + GROUP * Integer.BYTES);
  }

  /** Returns a number above every id that has a number. */
  public int bound() {
    return (int) Math.min(Integer.MAX_VALUE, (long) groups.length * GROUP * PAGE);
  }

  /** Returns the ids that have numbers. */
  IntStream ids() {
    return IntStream.range(0, groups.length * GROUP)
        .mapMulti(
            (page, ids) -> {
              for (int left = present(page); left != 0; left &= left - 1) {
                ids.accept(page * PAGE + Integer.numberOfTrailingZeros(left));
              }
            });
  }

  /** Returns the numbers of the pages that the two do not share. */
  IntStream pagesBeyond(PagedValues other) {
    return IntStream.range(0, Math.max(groups.length, other.groups.length))
        .filter(group -> group(group) != other.group(group))
        .mapMulti(
            (group, pages) -> {
              for (int i = 0; i < GROUP; i++) {
                if (group(group)[i] != other.group(group)[i]) {
                  pages.accept(group * GROUP + i);
                }
              }
            });
  }

  long bits(int id) {
    return page(id >>> PAGE_BITS)[id & (PAGE - 1)];
  }

  /**
   * Returns a bit for each id of a page that has a number. Which have one cannot be predicted, so
   * that is no branch.
   */
  private int present(int page) {
    long[] bits = page(page);
    int present = 0;
    for (int i = bits == EMPTY ? PAGE : 0; i < PAGE; i++) {
      present |= (int) ((bits[i] | -bits[i]) >>> 63) << i;
    }
    return present;
  }

  private void fill(int number, int ids, IntToDoubleFunction values) {
    long[] page = ids == 0 ? EMPTY : take(number);
    for (int left = ids; left != 0; left &= left - 1) {
      int place = Integer.numberOfTrailingZeros(left);
      page[place] = Double.doubleToLongBits(values.applyAsDouble(number * PAGE + place)) ^ NONE;
    }
  }

  private long[][] group(int group) {
    return group < groups.length ? groups[group] : EMPTY_GROUP;
  }

  private long[] page(int page) {
    return group(page >>> GROUP_BITS)[page & (GROUP - 1)];
  }

  private void setBits(int id, long bits) {
    if (bits(id) != bits) {
      take(id >>> PAGE_BITS)[id & (PAGE - 1)] = bits;
    }
  }

  /** Returns a page that may be changed. */
  private long[] take(int page) {
    int group = page >>> GROUP_BITS;
    if (group >= groups.length) {
      int before = groups.length;
      groups = Arrays.copyOf(groups, group + 1 + group / 16);
      Arrays.fill(groups, before, groups.length, EMPTY_GROUP);
    }
    if (!ownGroups.get(group)) {
      groups[group] = groups[group].clone();
      ownGroups.set(group);
    }
    if (!own.get(page)) {
      groups[group][page & (GROUP - 1)] = page(page).clone();
      own.set(page);
    }
    return page(page);
  }
}
