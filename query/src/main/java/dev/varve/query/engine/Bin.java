package dev.varve.query.engine;

/** Scattered values for one share of the targets, which one thread at a time gathers. */
final class Bin {
  /** Bins take turns in blocks of vertices, since whole ranges would put all hubs in the first. */
  private static final int BLOCK_SHIFT = 8;

  /** What the bins of one thread hold together. */
  private static final int VALUES = 1 << 15;

  final int[] targets;
  final double[] values;
  int size;

  /** Creates one of {@code count} bins. */
  Bin(int count) {
    targets = new int[VALUES / count];
    values = new double[VALUES / count];
  }

  /** Returns how many bins the targets are shared among: a power of two. */
  static int count(int threads) {
    return Math.min(256, Integer.highestOneBit(threads) * 8);
  }

  static int of(int target, int count) {
    return target >>> BLOCK_SHIFT & (count - 1);
  }

  /** Gathers the values, and is empty afterwards even if that fails. */
  void gather(Step step, NextFrontier.Part next) {
    int count = size;
    size = 0;
    next.addOwned(targets, step.loops.gather(step.function, targets, values, count));
  }
}
