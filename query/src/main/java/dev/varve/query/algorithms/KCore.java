package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Neighbors;
import dev.varve.query.Values;
import dev.varve.query.kernels.OrientedLists;

/**
 * The core number of each vertex: the largest k for which it is in a subgraph whose degrees are all
 * at least k. Direction and self-loops are ignored. Vertices are peeled off by rising degree.
 */
public final class KCore implements Algorithm {
  /** Creates the algorithm, which has no parameters. */
  public KCore() {}

  @Override
  public Needs needs() {
    return Needs.columns(8).ignoringWeights().withLists();
  }

  @Override
  public Values run(Graph graph) {
    // The degree among the vertices that are left, but never below the current k.
    IntColumn core = graph.ints();
    graph.listMap(
        graph.all(), Along.BOTH, (thread, v, list) -> core.set(v, OrientedLists.others(v, list)));
    Frontier left = graph.all();
    double peeled = 0;
    for (int level = 0; !left.isEmpty(); level++) {
      int k = level;
      Frontier peel = graph.filter(left, v -> core.get(v) == k);
      while (!peel.isEmpty()) {
        peeled += peel.size();
        if (peeled == graph.vertexCount()) {
          return Values.of(core); // The last have the most edges, and nobody to weaken.
        }
        peel = graph.listMap(peel, Along.BOTH, (thread, v, list) -> weaken(core, list, k));
        graph.progress(peeled / graph.vertexCount());
      }
      // A vertex is looked at no more often than it has edges.
      left = graph.filter(left, v -> core.get(v) > k);
    }
    return Values.of(core);
  }

  /** Takes an edge from each neighbour above k, and selects those that reach k. */
  private static void weaken(IntColumn core, Neighbors neighbors, int k) {
    for (int other; (other = neighbors.next()) >= 0; ) {
      int degree = core.get(other);
      while (degree > k && !core.compareAndSet(other, degree, degree - 1)) {
        degree = core.get(other);
      }
      if (degree == k + 1) {
        neighbors.select();
      }
    }
  }
}
