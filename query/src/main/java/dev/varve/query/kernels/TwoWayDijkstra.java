package dev.varve.query.kernels;

import static java.util.Objects.requireNonNull;

import dev.varve.core.Direction;
import dev.varve.query.LocalGraph;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.state.MinHeap;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of two of Dijkstra's searches that grow towards each other, until no path through their edges
 * could beat the best known. No weight in the graph may be negative.
 */
public final class TwoWayDijkstra {
  /** The last edge of the best known way from the start to a vertex. */
  private record Step(int vertex, double distance, double weight, @Nullable Step before) {}

  /** The best known path, as the ways of both searches to one of its vertices. */
  private static final class Meeting {
    final Map<Direction, Step> ways = new EnumMap<>(Direction.class);
    double length = Double.POSITIVE_INFINITY;
  }

  private final LocalGraph graph;
  private final Direction direction;
  private final Int2ObjectMap<Step> steps = new Int2ObjectOpenHashMap<>();
  private final MinHeap open = new MinHeap();

  private TwoWayDijkstra(LocalGraph graph, Direction direction, int start) {
    this.graph = graph;
    this.direction = direction;
    steps.put(start, new Step(start, 0, 0, null));
    open.add(0, start);
  }

  /** Returns the vertices of a path between two different ones, with their distances. */
  public static Map<Integer, Double> path(LocalGraph graph, int from, int to) {
    TwoWayDijkstra forward = new TwoWayDijkstra(graph, Direction.OUT, from);
    TwoWayDijkstra backward = new TwoWayDijkstra(graph, Direction.IN, to);
    Meeting best = new Meeting();
    forward.settleNext(backward, best);
    backward.settleNext(forward, best);
    while (!forward.open.isEmpty()
        && !backward.open.isEmpty()
        && forward.open.leastKey() + backward.open.leastKey() < best.length) {
      if (forward.open.size() <= backward.open.size()) {
        forward.settleNext(backward, best);
      } else {
        backward.settleNext(forward, best);
      }
    }
    return best.ways.isEmpty()
        ? Map.of()
        : join(
            requireNonNull(best.ways.get(Direction.OUT)),
            requireNonNull(best.ways.get(Direction.IN)));
  }

  private void settleNext(TwoWayDijkstra other, Meeting best) {
    double distance = open.leastKey();
    Step settled = requireNonNull(steps.get(open.take()));
    if (distance > settled.distance) {
      return;
    }
    for (int i = 0, count = graph.read(settled.vertex, direction); i < count; i++) {
      int neighbor = graph.neighbor(i);
      double weight = graph.weight(i);
      Step known = steps.get(neighbor);
      if (known == null || distance + weight < known.distance) {
        Step step = new Step(neighbor, distance + weight, weight, settled);
        steps.put(neighbor, step);
        open.add(step.distance, neighbor);
        Step rest = other.steps.get(neighbor);
        if (rest != null && (best.ways.isEmpty() || step.distance + rest.distance < best.length)) {
          best.length = step.distance + rest.distance;
          best.ways.putAll(Map.of(direction, step, other.direction, rest));
        }
      }
    }
  }

  /** Distances are added up from the source, as {@link Sssp} does. */
  private static Map<Integer, Double> join(Step first, Step second) {
    Int2DoubleLinkedOpenHashMap path = new Int2DoubleLinkedOpenHashMap();
    for (Step step = first; step != null; step = step.before) {
      path.putAndMoveToFirst(step.vertex, step.distance);
    }
    double distance = first.distance;
    for (Step step = second; step.before != null; step = step.before) {
      distance += step.weight;
      path.put(step.before.vertex, distance);
    }
    Checks.requireNoOverflow(distance, "path");
    return path;
  }
}
