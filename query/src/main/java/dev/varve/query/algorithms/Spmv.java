package dev.varve.query.algorithms;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.loops.SumRounds;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Matrix times vector: for each vertex, the sum of weight × x[source] over its in-edges. */
public final class Spmv implements Algorithm {
  private final @Nullable Map<Key, Double> vector;

  /** Takes x to be all ones. */
  public Spmv() {
    vector = null;
  }

  /** Takes x from a map, which is read when the algorithm runs. Other vertices have 0. */
  public Spmv(Map<Key, Double> vector) {
    this.vector = vector;
  }

  @Override
  public Needs needs() {
    return Needs.columns(16);
  }

  @Override
  public Values run(Graph graph) {
    DoubleColumn x = graph.doubles();
    DoubleColumn y = graph.doubles();
    if (vector == null) {
      graph.vertexMap(graph.all(), v -> x.set(v, 1));
    } else {
      vector.forEach((key, value) -> x.set(graph.vertex(key), value));
    }
    graph.edgeMap(graph.all(), new SumRounds.Flow(x, true, y));
    return Values.of(y);
  }
}
