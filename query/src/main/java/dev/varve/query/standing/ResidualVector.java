package dev.varve.query.standing;

import dev.varve.query.algorithms.PageRank;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;

/**
 * Where {@link Residuals} stands. PageRank's values are in proportion to x = jump + damping × (what
 * in-neighbours share of their x), with the jump only at the sources if there are any, and a
 * vertex's <em>residual</em> is what its x lacks of that. The arrays are by the stack's ranks.
 */
final class ResidualVector {
  final double damping;
  final double tolerance;
  final boolean weighted;

  /** The ranks that jumps go to; if there are none, all. */
  final IntSet sources;

  /** The ranks whose residuals have changed since they were last looked at. */
  final IntLinkedOpenHashSet touched = new IntLinkedOpenHashSet();

  double[] x = {};
  double[] residuals = {};

  /** The out-degree, or -1 for no vertex. */
  int[] degrees = {};

  /**
   * If it is weighted: the sum of the out-edges' weights, and the most that it has been since it
   * was last added up.
   */
  double[] weights = {};

  float[] peaks = {};

  int vertices;
  double jump = 1;

  /** The sum of x, and that of the residuals' sizes. */
  double total;

  double error;

  ResidualVector(PageRank algorithm, IntSet sources) {
    damping = algorithm.damping();
    tolerance = algorithm.tolerance();
    weighted = algorithm.usesWeights();
    this.sources = sources;
  }

  /** Returns what an edge counts for, given its weight or NaN. */
  double weigh(double weight) {
    return Double.isNaN(weight) ? 0 : weighted ? weight : 1;
  }

  /** Returns what a vertex passes on of an amount, along each unit of weight. */
  double share(int rank, double amount) {
    return out(rank) > 0 ? amount / out(rank) : 0;
  }

  /** Returns what the out-edges of a vertex count for together. */
  double out(int rank) {
    return weighted ? weights[rank] : Math.max(0, degrees[rank]);
  }

  boolean isJumpedTo(int rank) {
    return sources.isEmpty() ? degrees[rank] >= 0 : sources.contains(rank);
  }

  /** Makes room for so many ranks, of which the new ones are no vertices. */
  void grow(int ranks) {
    int before = x.length;
    if (ranks > before) {
      x = DoubleArrays.grow(x, ranks);
      residuals = Arrays.copyOf(residuals, x.length);
      degrees = Arrays.copyOf(degrees, x.length);
      weights = Arrays.copyOf(weights, weighted ? x.length : 0);
      peaks = Arrays.copyOf(peaks, weights.length);
      Arrays.fill(degrees, before, x.length, -1);
    }
  }

  void addResidual(int rank, double amount) {
    error += Math.abs(residuals[rank] + amount) - Math.abs(residuals[rank]);
    residuals[rank] += amount;
    touched.add(rank);
  }

  /**
   * What the residuals lack of adding up to 0 is spread over all vertices when x is scaled, which
   * may double the error.
   */
  boolean isSettled() {
    return 2 * error <= tolerance * total;
  }
}
