package dev.varve.query.engine;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.query.Along;
import dev.varve.query.Graph;
import dev.varve.query.SumFunction;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.DoubleAdder;

/** Finds the least and the mean weight, once for each stack. */
final class WeightScan implements SumFunction {
  /** A run is only ever on top of one graph. */
  private static final Map<Run, Graph.Weights> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final DoubleAdder total = new DoubleAdder();

  /** It only falls, so a stale read costs no more than the lock. */
  private double least = Double.POSITIVE_INFINITY;

  private WeightScan() {}

  /** The stack has weights and edges. */
  static Graph.Weights of(Graph graph, RunStack stack) {
    Graph.Weights weights = KNOWN.get(stack.runs().getLast());
    if (weights == null) {
      WeightScan scan = new WeightScan();
      graph.edgeMap(graph.all(), Along.IN, scan);
      weights = new Graph.Weights(scan.least, scan.total.sum() / (double) stack.records());
      KNOWN.put(stack.runs().getLast(), weights);
    }
    return weights;
  }

  @Override
  public double scatter(int source, double weight) {
    if (weight < least) {
      lower(weight);
    }
    return weight;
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
