package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.LongColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.OrientedLists;
import dev.varve.query.kernels.TriangleCounts;

/**
 * The local clustering coefficient as Graphalytics defines it: the edges among a vertex's k
 * distinct neighbours over k(k - 1). An undirected edge counts as one each way.
 */
public final class Clustering implements Algorithm {
  /** Creates the algorithm, which has no parameters. */
  public Clustering() {}

  @Override
  public Needs needs() {
    return TriangleCounts.NEEDS;
  }

  @Override
  public Values run(Graph graph) {
    DoubleColumn coefficient = graph.doubles();
    LongColumn closed = TriangleCounts.of(graph, true);
    double ways = graph.directed() ? 1 : 2;
    graph.listMap(
        graph.all(),
        Along.BOTH,
        (_, v, neighbors) -> {
          if (closed.get(v) > 0) {
            double k = OrientedLists.others(v, neighbors);
            coefficient.set(v, ways * closed.number(v) / (k * (k - 1)));
          }
        });
    return Values.of(coefficient);
  }
}
