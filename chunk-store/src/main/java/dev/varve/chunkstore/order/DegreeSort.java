package dev.varve.chunkstore.order;

import dev.varve.platform.memory.IntArray;
import java.util.function.IntUnaryOperator;

/** Sorts vertices by falling degree, in linear time. Degrees within 0.4% of each other may tie. */
public final class DegreeSort {
  private static final int BUCKETS = (31 << 8) + 2;

  private DegreeSort() {}

  /**
   * Returns the numbers below {@code count} whose degree is not negative; ties keep their order.
   */
  public static IntArray falling(int count, IntUnaryOperator degree) {
    int[] starts = new int[BUCKETS + 1];
    for (int vertex = 0; vertex < count; vertex++) {
      int of = degree.applyAsInt(vertex);
      if (of >= 0) {
        starts[bucket(of) + 1]++;
      }
    }
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    IntArray sorted = new IntArray(starts[BUCKETS]);
    for (int vertex = 0; vertex < count; vertex++) {
      int of = degree.applyAsInt(vertex);
      if (of >= 0) {
        sorted.set(starts[bucket(of)]++, vertex);
      }
    }
    return sorted;
  }

  /** Does the same, with ties by falling {@code second}, which is never negative. */
  public static IntArray falling(int count, IntUnaryOperator degree, IntUnaryOperator second) {
    try (IntArray bySecond = falling(count, second)) {
      IntArray sorted = falling(count, place -> degree.applyAsInt(bySecond.get(place)));
      for (int i = 0; i < sorted.length(); i++) {
        sorted.set(i, bySecond.get(sorted.get(i)));
      }
      return sorted;
    }
  }

  /** A float's exponent and top eight bits of mantissa grow with its value. */
  private static int bucket(int degree) {
    int magnitude =
        degree == 0
            ? 0
            : 1 + ((Float.floatToRawIntBits((float) degree) - Float.floatToRawIntBits(1f)) >>> 15);
    return BUCKETS - 1 - magnitude;
  }
}
