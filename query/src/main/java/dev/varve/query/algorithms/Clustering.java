package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;

/**
 * The local clustering coefficient as Graphalytics defines it: the edges among a vertex's k
 * distinct neighbours over k(k - 1). An undirected edge counts as one each way.
 */
public final class Clustering implements Algorithm {
  /** Creates the algorithm, which has no parameters. */
  public Clustering() {}

  @Override
  public Needs needs() {
    return Closures.NEEDS;
  }

  @Override
  public Values run(Graph graph) {
    DoubleColumn coefficient = graph.doubles();
    Closures closures = new Closures(graph, true);
    double ways = graph.directed() ? 1 : 2;
    graph.vertexMap(
        graph.all(),
        v -> {
          double k = closures.degree.get(v);
          coefficient.set(v, k < 2 ? 0 : ways * closures.closed.number(v) / (k * (k - 1)));
        });
    return Values.of(coefficient);
  }
}
