package dev.varve.query.kernels;

import dev.varve.core.Direction;
import dev.varve.query.Along;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.SumFunction;

/** Adds up the weights of each vertex's edges. */
public record WeightTotals(DoubleColumn totals) implements SumFunction {
  public static DoubleColumn of(Graph graph, Direction direction) {
    DoubleColumn totals = graph.doubles();
    graph.edgeMap(
        graph.all(), direction == Direction.OUT ? Along.IN : Along.OUT, new WeightTotals(totals));
    return totals;
  }

  @Override
  public double scatter(int source, double weight) {
    return weight;
  }

  @Override
  public boolean gather(int target, double value) {
    totals.add(target, value);
    return false;
  }
}
