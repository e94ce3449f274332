package dev.varve.query.parallel;

import org.jspecify.annotations.Nullable;

/** The positions below an end, cut into consecutive ranges. */
public final class Ranges {
  /** Loops take this many positions at a time: their buffers stay in the first cache. */
  public static final int BLOCK = 1024;

  private final int end;
  private final int unit;
  private final int count;
  private final int @Nullable [] cuts;

  private Ranges(int end, int unit, int count, int @Nullable [] cuts) {
    this.end = end;
    this.unit = unit;
    this.count = count;
    this.cuts = cuts;
  }

  /** Returns up to {@code count} ranges of equal length, which start at multiples of a unit. */
  public static Ranges even(int end, int unit, int count) {
    return new Ranges(end, unit, Math.min(count, Math.ceilDiv(end, unit)), null);
  }

  /**
   * Returns up to {@code count} ranges that start at evenly chosen {@code cuts}. Those rise from 0,
   * and stay below the end.
   */
  public static Ranges at(int[] cuts, int end, int count) {
    return new Ranges(end, 1, Math.min(count, cuts.length), cuts);
  }

  public int count() {
    return count;
  }

  /** Returns where a range starts; after the last one, the end. */
  public int start(int index) {
    if (index == count) {
      return end;
    }
    return cuts == null
        ? (int) ((long) Math.ceilDiv(end, unit) * index / count) * unit
        : cuts[(int) ((long) cuts.length * index / count)];
  }
}
