package dev.varve.query.engine;

import dev.varve.query.Along;
import dev.varve.query.Graph;
import dev.varve.query.SumFunction;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.LongSupplier;

/** Finds the least and the mean weight. */
final class WeightScan implements SumFunction {

  private final DoubleAdder total = new DoubleAdder();

  /** It only falls, so a stale read costs no more than the lock. */
  private double least = Double.POSITIVE_INFINITY;

  /** Whether values are added up where they start, since sending them would go through a file. */
  private final boolean atSource;

  private WeightScan(boolean atSource) {
    this.atSource = atSource;
  }

  /** The graph has weights and edges. Each is counted from both ends unless it has a direction. */
  static Graph.Weights of(Graph graph, LongSupplier recordsRead) {
    WeightScan scan = new WeightScan(!graph.hasLists());
    long before = recordsRead.getAsLong();
    graph.edgeMap(graph.all(), Along.IN, scan);
    return new Graph.Weights(
        scan.least, scan.total.sum() / (double) (recordsRead.getAsLong() - before));
  }

  @Override
  public double scatter(int source, double weight) {
    if (weight < least) {
      lower(weight);
    }
    if (atSource) {
      total.add(weight);
    }
    return weight;
  }

  @Override
  public boolean matters(int target, double value) {
    return !atSource;
  }

  @Override
  public boolean gather(int target, double value) {
    total.add(value);
    return false;
  }

  private synchronized void lower(double weight) {
    least = Math.min(least, weight);
  }
}
