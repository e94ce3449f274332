package dev.varve.query.algorithms;

import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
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
    return Needs.columns(20).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    IntColumn degree = graph.degrees(Direction.OUT);
    FloatColumn share = graph.floats();
    DoubleColumn rank = graph.doubles();
    if (iterations == UNTIL_SETTLED && graph.recall(rank)) {
      new GaussSeidel(graph, degree, share, rank).settle();
    } else if (iterations == 0) {
      double equal = 1.0 / graph.vertexCount();
      graph.vertexMap(graph.all(), v -> rank.set(v, equal));
    } else {
      iterate(graph, degree, share, rank);
    }
    return Values.of(rank);
  }

  /** A vertex's share is what it passes along each out-edge, and a sink's is its rank. */
  private void iterate(Graph graph, IntColumn degree, FloatColumn first, DoubleColumn rank) {
    double equal = 1.0 / graph.vertexCount();
    graph.vertexMap(graph.all(), v -> first.set(v, share(equal, degree.get(v))));
    Frontier sinks = graph.filter(graph.all(), v -> degree.get(v) == 0);
    FloatColumn now = first;
    FloatColumn spare = graph.floats();
    for (int round = 1; round != iterations; round++) {
      FloatColumn next = spare;
      double base = base(graph, sinks, now);
      graph.sumNeighbors(
          Direction.IN,
          now,
          rank,
          (v, sum) -> next.set(v, share(base + DAMPING * sum, degree.get(v))));
      spare = now;
      now = next;
      if (iterations != UNTIL_SETTLED) {
        graph.progress((double) round / iterations);
      } else if (settlesNext(graph, degree, spare, now)) {
        break;
      }
    }
    double base = base(graph, sinks, now);
    graph.sumNeighbors(Direction.IN, now, rank, (v, sum) -> rank.set(v, base + DAMPING * sum));
  }

  private static float share(double rank, int degree) {
    return (float) (rank / Math.max(1, degree));
  }

  /** Returns what every vertex gets, by jumps and from the sinks. */
  private static double base(Graph graph, Frontier sinks, FloatColumn share) {
    return (1 - DAMPING + DAMPING * graph.sum(sinks, share::get)) / graph.vertexCount();
  }

  /** A round moves the ranks at most DAMPING times as far as the one before. */
  private static boolean settlesNext(
      Graph graph, IntColumn degree, FloatColumn before, FloatColumn now) {
    double moved =
        graph.sum(
            graph.all(),
            v -> Math.abs((double) now.get(v) - before.get(v)) * Math.max(1, degree.get(v)));
    graph.progress(Math.log(moved) / Math.log(TOLERANCE));
    return DAMPING * moved < TOLERANCE;
  }
}
