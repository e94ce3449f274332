package dev.varve.query.algorithms;

import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.SumFunction;
import dev.varve.query.Values;

/**
 * PageRank by power iteration, with damping 0.85. The rank of sinks is spread evenly, and weights
 * are ignored. What a vertex passes on is a float, which halves the memory that is read at random;
 * sums are doubles, and ranks are right to about seven digits.
 */
public final class PageRank implements Algorithm {
  static final double DAMPING = 0.85;
  static final double TOLERANCE = 1e-6;
  private static final int UNTIL_SETTLED = -1;

  private final int iterations;

  /** Runs until the ranks move by less than 1e-6 in all, from an earlier result if one is given. */
  public PageRank() {
    iterations = UNTIL_SETTLED;
  }

  /** Runs exactly that many rounds from equal ranks. */
  public PageRank(int iterations) {
    this.iterations = Arguments.requireAtLeast(0, iterations, "iterations");
  }

  @Override
  public Needs needs() {
    return Needs.columns(16).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    double n = graph.vertexCount();
    IntColumn degree = graph.degrees(Direction.OUT);
    FloatColumn share = graph.floats();
    DoubleColumn sum = graph.doubles();
    if (iterations == UNTIL_SETTLED && graph.recall(sum)) {
      new GaussSeidel(graph, degree, share, sum).settle();
      return Values.of(sum);
    }
    // Between rounds a vertex's rank is base + scale * sum.
    double base = 1 / n;
    double scale = 0;
    for (int round = 0; round != iterations; round++) {
      double sinks = spread(graph, degree, share, sum, base, scale);
      graph.edgeMap(graph.all(), new Flow(share, sum));
      base = (1 - DAMPING + DAMPING * sinks) / n;
      scale = DAMPING;
      if (iterations != UNTIL_SETTLED) {
        graph.progress((round + 1.0) / iterations);
      } else if (hasSettled(graph, degree, share, sum, base)) {
        break;
      }
    }
    double lastBase = base;
    double lastScale = scale;
    graph.vertexMap(graph.all(), v -> sum.set(v, lastBase + lastScale * sum.get(v)));
    return Values.of(sum);
  }

  /** Turns sums into shares, and returns the rank of all sinks. */
  private static double spread(
      Graph graph,
      IntColumn degree,
      FloatColumn share,
      DoubleColumn sum,
      double base,
      double scale) {
    return graph.sum(
        graph.all(),
        v -> {
          double rank = base + scale * sum.get(v);
          int edges = degree.get(v);
          sum.set(v, 0);
          share.set(v, (float) (rank / Math.max(1, edges)));
          return rank * ((edges - 1) >>> 31);
        });
  }

  private static boolean hasSettled(
      Graph graph, IntColumn degree, FloatColumn share, DoubleColumn sum, double base) {
    double moved =
        graph.sum(
            graph.all(),
            v -> {
              double before = (double) share.get(v) * Math.max(1, degree.get(v));
              return Math.abs(base + DAMPING * sum.get(v) - before);
            });
    graph.progress(Math.log(moved) / Math.log(TOLERANCE));
    return moved < TOLERANCE;
  }

  /** Adds up the shares that reach each vertex. */
  record Flow(FloatColumn share, DoubleColumn sum) implements SumFunction {
    @Override
    public double scatter(int source, double weight) {
      return share.get(source);
    }

    @Override
    public boolean gather(int target, double value) {
      sum.add(target, value);
      return false;
    }
  }
}
