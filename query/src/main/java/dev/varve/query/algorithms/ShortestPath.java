package dev.varve.query.algorithms;

import dev.varve.core.Key;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.LocalGraph;
import dev.varve.query.Needs;
import dev.varve.query.kernels.Checks;
import dev.varve.query.kernels.TwoWayBfs;
import dev.varve.query.kernels.TwoWayDijkstra;
import java.util.Map;

/**
 * A shortest path along out-edges, found by searching from both ends. The result lists its vertices
 * from the source to the target, each with its distance from the source. It lists none if there is
 * no path.
 */
public final class ShortestPath implements LocalAlgorithm {
  private final Key source;
  private final Key target;
  private final boolean weighted;

  /** Finds a path with the fewest edges. */
  public ShortestPath(Key source, Key target) {
    this(source, target, false);
  }

  /** Does the same between two integer keys. */
  public ShortestPath(long source, long target) {
    this(Key.of(source), Key.of(target));
  }

  /** Does the same between the keys that two texts spell. */
  public ShortestPath(String source, String target) {
    this(Key.of(source), Key.of(target));
  }

  private ShortestPath(Key source, Key target, boolean weighted) {
    this.source = source;
    this.target = target;
    this.weighted = weighted;
  }

  /**
   * Returns the same for the least total weight. A negative weight anywhere in the graph is
   * refused.
   */
  public ShortestPath usingWeights() {
    return new ShortestPath(source, target, true);
  }

  @Override
  public Needs needs() {
    Needs needs = Needs.columns(Double.BYTES).local();
    return weighted ? needs : needs.ignoringWeights();
  }

  @Override
  public double others() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Map<Integer, Double> explore(LocalGraph graph) {
    int from = graph.vertex(source);
    int to = graph.vertex(target);
    Checks.requireNoNegativeWeight(graph, "path");
    if (from == to) {
      return Map.of(from, 0.0);
    }
    return weighted ? TwoWayDijkstra.path(graph, from, to) : TwoWayBfs.path(graph, from, to);
  }
}
