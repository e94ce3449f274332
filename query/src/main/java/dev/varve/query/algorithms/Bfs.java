package dev.varve.query.algorithms;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import java.util.List;

/** Breadth-first search: the hops from a source, infinite if there is no path. */
public record Bfs(Key source, Along along) implements Algorithm {
  /** Follows out-edges. */
  public Bfs(Key source) {
    this(source, Along.OUT);
  }

  /** Searches from an integer key. */
  public Bfs(long source) {
    this(Key.of(source));
  }

  /** Searches from the key that {@code source} spells. */
  public Bfs(String source) {
    this(Key.of(source));
  }

  @Override
  public List<Key> sources() {
    return List.of(source);
  }

  @Override
  public Needs needs() {
    return Needs.columns(4).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    return Values.hops(search(graph, graph.vertex(source), along, Integer.MAX_VALUE, 1));
  }

  /**
   * Returns the hops to each vertex within {@code limit}, and -1 for the others. Progress goes up
   * to {@code share}.
   */
  static IntColumn search(Graph graph, int start, Along along, int limit, double share) {
    IntColumn hops = graph.ints();
    graph.vertexMap(graph.all(), vertex -> hops.set(vertex, -1));
    hops.set(start, 0);
    Frontier frontier = graph.frontier(start);
    double reached = 0;
    for (int depth = 0; depth < limit && !frontier.isEmpty(); depth++) {
      reached += frontier.size();
      graph.progress(share * reached / graph.vertexCount());
      frontier = graph.edgeMap(frontier, along, new Visit(hops, depth + 1));
    }
    return hops;
  }

  private record Visit(IntColumn hops, int depth) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return 0;
    }

    @Override
    public boolean gather(int target, double value) {
      hops.set(target, depth);
      return true;
    }

    @Override
    public boolean cond(int target) {
      return hops.get(target) < 0;
    }
  }
}
