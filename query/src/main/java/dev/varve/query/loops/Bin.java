package dev.varve.query.loops;

/**
 * Scattered values for one share of the targets, which one thread at a time gathers. Bins take
 * turns in blocks of vertices. Long blocks keep neighbours together; but the degree order has its
 * hubs first, so blocks start short and grow.
 */
final class Bin {
  /** Gathering a value takes about as long as following this many edges. */
  static final int GATHER_WORK = 4;

  /** From this vertex on, blocks are whole words of a bitmap. */
  static final int FIRST_IN_OWN_WORD = 1 << 13;

  private static final int SHORTEST_SHIFT = 2;
  private static final int LONGEST_SHIFT = 11;

  /** A block is 1/128 to 1/256 as long as the way to it. */
  private static final int SHIFT_OF_LARGEST_INT = 24;

  /** What the bins of one thread hold together. */
  private static final int VALUES = 1 << 14;

  final int[] targets;
  final double[] values;

  /** Creates one of {@code count} bins. */
  Bin(int count) {
    targets = new int[VALUES / count];
    values = new double[VALUES / count];
  }

  /** Returns how many bins the targets are shared among: a power of two. */
  static int count(int threads) {
    return Math.min(256, Integer.highestOneBit(threads) * 4);
  }

  static int of(int target, int count) {
    int shift = SHIFT_OF_LARGEST_INT - Integer.numberOfLeadingZeros(target);
    return target >>> Math.min(LONGEST_SHIFT, Math.max(SHORTEST_SHIFT, shift)) & (count - 1);
  }

  /** Gathers the first {@code size} values. */
  void gather(int size, EdgeRound round, FrontierBuilder.Part next) {
    next.addBinned(targets, round.loops.gather(round.function, targets, values, size));
  }
}
