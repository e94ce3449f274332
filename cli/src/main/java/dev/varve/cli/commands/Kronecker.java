package dev.varve.cli.commands;

import java.util.SplittableRandom;

/** An endless stream of edges with Graph500's Kronecker (R-MAT) distribution. */
final class Kronecker {
  /** The chances of the four quadrants are 0.57, 0.19, 0.19 and 0.05; these are their sums. */
  private static final long FIRST = (long) (0.57 * 0x1p32);

  private static final long SECOND = (long) (0.76 * 0x1p32);
  private static final long THIRD = (long) (0.95 * 0x1p32);

  private final int scale;
  private final SplittableRandom random;
  private final long multiplier;
  private final long offset;
  private long source;
  private long target;

  /** Starts a stream over 2^{@code scale} vertices. */
  Kronecker(int scale, long seed) {
    this.scale = scale;
    random = new SplittableRandom(seed);
    multiplier = random.nextLong() | 1;
    offset = random.nextLong();
  }

  void next() {
    long row = 0;
    long column = 0;
    for (int level = 0; level < scale; level++) {
      long draw = Integer.toUnsignedLong(random.nextInt());
      long lower = reaches(draw, SECOND);
      row = (row << 1) | lower;
      column = (column << 1) | (reaches(draw, FIRST) ^ lower ^ reaches(draw, THIRD));
    }
    source = scramble(row);
    target = scramble(column);
  }

  /** Returns 1 or 0 without a branch, which could not be predicted. */
  private static long reaches(long draw, long bound) {
    return (bound - 1 - draw) >>> 63;
  }

  /** Permutes the ids, so that a vertex's id says nothing of its degree. */
  private long scramble(long id) {
    long mask = (1L << scale) - 1;
    long mixed = ((id + offset) * multiplier) & mask;
    mixed = ((mixed ^ (mixed >>> ((scale + 1) / 2))) * multiplier) & mask;
    return mixed ^ (mixed >>> ((scale + 1) / 2));
  }

  long source() {
    return source;
  }

  long target() {
    return target;
  }
}
