package dev.varve.query.algorithms;

import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.WeightTotals;

/** The number of each vertex's edges in one direction, or the sum of their weights. */
public final class Degree implements Algorithm {
  private final Direction direction;
  private final boolean weighted;

  /** Counts the edges. */
  public Degree(Direction direction) {
    this(direction, false);
  }

  private Degree(Direction direction, boolean weighted) {
    this.direction = direction;
    this.weighted = weighted;
  }

  /** Returns the same with the sum of the edges' weights. */
  public Degree usingWeights() {
    return new Degree(direction, true);
  }

  /** Returns which edges count. */
  public Direction direction() {
    return direction;
  }

  /** Tells whether it sums weights. */
  public boolean usesWeights() {
    return weighted;
  }

  @Override
  public Needs needs() {
    return weighted ? Needs.columns(Double.BYTES) : Needs.columns(Integer.BYTES).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    return Values.of(weighted ? WeightTotals.of(graph, direction) : graph.degrees(direction));
  }
}
