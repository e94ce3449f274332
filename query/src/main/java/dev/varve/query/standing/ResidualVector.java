package dev.varve.query.standing;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;

/**
 * Where {@link Residuals} stands. PageRank's values are in proportion to x = jump + damping × (what
 * in-neighbours share of their x), and a vertex's <em>residual</em> is what its x lacks of that.
 * The arrays are by the stack's ranks.
 */
final class ResidualVector {
  final double damping;
  final double tolerance;

  /** The ranks whose residuals have changed since they were last looked at. */
  final IntLinkedOpenHashSet touched = new IntLinkedOpenHashSet();

  double[] x = {};
  double[] residuals = {};

  /** The out-degree, or -1 for no vertex. */
  int[] degrees = {};

  int vertices;
  double jump = 1;

  /** The sum of x, and that of the residuals' sizes. */
  double total;

  double error;

  ResidualVector(double damping, double tolerance) {
    this.damping = damping;
    this.tolerance = tolerance;
  }

  /** Makes room for so many ranks, of which the new ones are no vertices. */
  void grow(int ranks) {
    int before = x.length;
    if (ranks > before) {
      x = DoubleArrays.grow(x, ranks);
      residuals = Arrays.copyOf(residuals, x.length);
      degrees = Arrays.copyOf(degrees, x.length);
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
