package dev.varve.query.algorithms;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.Checks;
import dev.varve.query.kernels.Walk;
import java.util.List;

/**
 * PageRank by power iteration. A walk follows an out-edge with the chance of the damping, and else
 * jumps; from a vertex without out-edges, a sink, it always jumps. What a vertex passes on is a
 * float, which halves the memory that is read at random; sums are doubles, and ranks are right to
 * about seven digits. Each {@code with} returns a changed copy.
 */
public final class PageRank implements Algorithm {
  static final double DAMPING = 0.85;
  static final double TOLERANCE = 1e-6;
  private static final int UNTIL_SETTLED = -1;

  private final int iterations;
  private final double damping;
  private final double tolerance;
  private final boolean weighted;
  private final List<Key> sources;

  /**
   * Runs until the ranks move by less than the tolerance in all, from an earlier result if one is
   * given.
   */
  public PageRank() {
    this(UNTIL_SETTLED, DAMPING, TOLERANCE, false, List.of());
  }

  /** Runs exactly that many rounds from equal ranks. */
  public PageRank(int iterations) {
    this(Checks.requireAtLeast(0, iterations, "iterations"), DAMPING, TOLERANCE, false, List.of());
  }

  private PageRank(
      int iterations, double damping, double tolerance, boolean weighted, List<Key> sources) {
    this.iterations = iterations;
    this.damping = damping;
    this.tolerance = tolerance;
    this.weighted = weighted;
    this.sources = sources;
  }

  /** Sets the damping, from 0 up to but not including 1. It is 0.85 by default. */
  public PageRank withDamping(double damping) {
    if (!(damping >= 0 && damping < 1)) {
      throw new BadInputException("the damping must be at least 0 and below 1, not " + damping);
    }
    return new PageRank(iterations, damping, tolerance, weighted, sources);
  }

  /**
   * Sets the tolerance, from 1e-14 up. It is 1e-6 by default; one below 5e-7 also makes the shares
   * doubles.
   */
  public PageRank withTolerance(double tolerance) {
    if (!(tolerance >= 1e-14 && Double.isFinite(tolerance))) {
      throw new BadInputException("the tolerance must be at least 1e-14, not " + tolerance);
    }
    return new PageRank(iterations, damping, tolerance, weighted, sources);
  }

  /** Makes jumps go evenly to these vertices, and not to all: personalised PageRank. */
  public PageRank withSources(List<Key> sources) {
    return new PageRank(
        iterations, damping, tolerance, weighted, sources.stream().distinct().toList());
  }

  /**
   * Makes a vertex share its rank in proportion to the weights, of which none may be negative. One
   * whose weights are all 0 is a sink.
   */
  public PageRank usingWeights() {
    return new PageRank(iterations, damping, tolerance, true, sources);
  }

  /** Returns the damping. */
  public double damping() {
    return damping;
  }

  /** Returns the tolerance. */
  public double tolerance() {
    return tolerance;
  }

  /** Tells whether it runs until the ranks settle, and not for some rounds. */
  public boolean settles() {
    return iterations == UNTIL_SETTLED;
  }

  /** Tells whether it shares by the weights. */
  public boolean usesWeights() {
    return weighted;
  }

  @Override
  public List<Key> sources() {
    return sources;
  }

  @Override
  public Needs needs() {
    return weighted
        ? Needs.columns(40)
        : Needs.columns(tolerance < Walk.LEAST_FOR_FLOATS ? 36 : 24).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    Frontier targets =
        sources.isEmpty()
            ? graph.all()
            : graph.frontier(sources.stream().mapToInt(graph::vertex).toArray());
    if (iterations == 0) {
      DoubleColumn rank = graph.doubles();
      graph.vertexMap(targets, v -> rank.set(v, 1.0 / targets.size()));
      return Values.of(rank);
    }
    Checks.requireNoNegativeWeight(graph, "pagerank");
    Walk walk = new Walk(graph, targets, damping, weighted, tolerance < Walk.LEAST_FOR_FLOATS);
    Walk.Stop stop = settles() ? Walk.Stop.at(tolerance, damping) : new Walk.Stop(iterations, 0);
    return Values.of(walk.iterate(settles() && sources.isEmpty(), stop));
  }
}
