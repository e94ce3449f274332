package dev.varve.query.result;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds the entries of a result by their place, where not every position has one. */
final class Listing {

  /**
   * The position of every so many entries is kept: a page starts with no more than that to skip.
   */
  private static final int STRIDE = 256;

  private final int positions;
  private final IntUnaryOperator rankAt;
  private final IntArrayList starts = new IntArrayList();
  private int size;

  /** {@code rankAt} gives the rank that is listed at a position, or -1 if there is none. */
  Listing(int positions, IntUnaryOperator rankAt) {
    this.positions = positions;
    this.rankAt = rankAt;
    for (int position = 0; position < positions; position++) {
      if (rankAt.applyAsInt(position) >= 0 && size++ % STRIDE == 0) {
        starts.add(position);
      }
    }
  }

  int size() {
    return size;
  }

  /** Returns the ranks of up to {@code count} entries. */
  IntStream ranks(int from, int count) {
    if (from >= size) {
      return IntStream.empty();
    }
    return IntStream.range(starts.getInt(from / STRIDE), positions)
        .map(rankAt)
        .filter(rank -> rank >= 0)
        .skip(from % STRIDE)
        .limit(count);
  }
}
