package dev.varve.query.standing;

import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * Degrees. A sum of weights is added up afresh, since taking a large weight away would leave its
 * rounding behind.
 */
final class DegreeCounts implements Incremental {
  private final LiveGraph graph;
  private final PagedValues degrees;
  private final Direction direction;
  private final boolean weighted;
  private final IntSet touched = new IntOpenHashSet();

  DegreeCounts(Start from, Direction direction, boolean weighted) {
    graph = from.graph();
    degrees = from.values();
    this.direction = direction;
    this.weighted = weighted;
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    degrees.set(id, 0);
  }

  @Override
  public void change(int source, int target, double weight) {
    count(direction == Direction.OUT ? source : target, weight);
    if (!graph.directed && source != target) {
      count(direction == Direction.OUT ? target : source, weight);
    }
  }

  @Override
  public void removeVertex(int id) {
    touched.remove(id);
  }

  @Override
  public void finish() {
    double[] sum = new double[1];
    touched.forEach(
        id -> {
          sum[0] = 0;
          graph.scan(
              direction,
              id,
              (_, weight) -> {
                sum[0] += weight;
                return false;
              });
          degrees.set(id, sum[0]);
        });
    touched.clear();
  }

  private void count(int id, double weight) {
    double before = graph.before();
    double after = Double.isNaN(weight) ? 0 : weight;
    double lost = Double.isNaN(before) ? 0 : before;
    if (!weighted) {
      degrees.set(
          id, degrees.get(id) + (Double.isNaN(weight) ? 0 : 1) - (Double.isNaN(before) ? 0 : 1));
    } else if (graph.stack.shape().combine() == Combine.COUNT || (lost >= 0 && after >= lost)) {
      degrees.set(id, degrees.get(id) + (after - lost));
    } else {
      touched.add(id);
    }
  }
}
