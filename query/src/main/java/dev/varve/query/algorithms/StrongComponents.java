package dev.varve.query.algorithms;

import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.PathBasedSearch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntUnaryOperator;

/**
 * Strongly connected components: the groups in which each member reaches every other. The component
 * of a hub is where the searches from it and to it overlap, and those run in parallel. One
 * depth-first search finds the rest.
 */
public final class StrongComponents implements Algorithm {
  /**
   * Without a vertex that has so many edges each way, searches have too many levels to gain from
   * threads.
   */
  private static final int HUB_DEGREE = 64;

  /** Creates the algorithm, which has no parameters. */
  public StrongComponents() {}

  @Override
  public Needs needs() {
    return Needs.columns(40).ignoringWeights().withLists();
  }

  @Override
  public Values run(Graph graph) {
    if (!graph.directed()) {
      return new Components().run(graph);
    }
    IntColumn out = graph.degrees(Direction.OUT);
    IntColumn in = graph.degrees(Direction.IN);
    IntColumn component = graph.ints();
    graph.vertexMap(
        graph.all(),
        v -> component.set(v, out.get(v) == 0 || in.get(v) == 0 ? v : PathBasedSearch.OPEN));
    IntUnaryOperator degree = v -> Math.min(out.get(v), in.get(v));
    IntArrayList hubs = new IntArrayList();
    graph.filter(graph.all(), v -> degree.applyAsInt(v) >= HUB_DEGREE).forEach(hubs::add);
    if (!hubs.isEmpty()) {
      int hub =
          hubs.intStream()
              .reduce((a, b) -> degree.applyAsInt(a) >= degree.applyAsInt(b) ? a : b)
              .orElseThrow();
      IntColumn from = Bfs.search(graph, hub, Along.OUT, Integer.MAX_VALUE, 0.25);
      IntColumn to = Bfs.search(graph, hub, Along.IN, Integer.MAX_VALUE, 0.5);
      graph.vertexMap(
          graph.filter(graph.all(), v -> from.get(v) >= 0 && to.get(v) >= 0),
          v -> component.set(v, hub));
    }
    Frontier rest = graph.filter(graph.all(), v -> component.get(v) == PathBasedSearch.OPEN);
    rest.forEach(new PathBasedSearch(graph, component, rest.size())::searchFrom);
    return Values.groups(component);
  }
}
