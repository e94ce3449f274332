package dev.varve.query.kernels;

import dev.varve.core.Direction;
import dev.varve.query.LocalGraph;
import it.unimi.dsi.fastutil.ints.Int2DoubleArrayMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One of two breadth-first searches that grow towards each other, a level at a time. The first
 * vertex that both reach is on a shortest path.
 */
public final class TwoWayBfs {
  private static final int NONE = -1;

  private final LocalGraph graph;
  private final Direction direction;
  private final Int2IntOpenHashMap parent = new Int2IntOpenHashMap();
  private IntArrayList frontier;

  private TwoWayBfs(LocalGraph graph, Direction direction, int start) {
    this.graph = graph;
    this.direction = direction;
    parent.put(start, NONE);
    frontier = IntArrayList.of(start);
  }

  /** Returns the vertices of a path between two different ones, with their distances. */
  public static Map<Integer, Double> path(LocalGraph graph, int from, int to) {
    TwoWayBfs forward = new TwoWayBfs(graph, Direction.OUT, from);
    TwoWayBfs backward = new TwoWayBfs(graph, Direction.IN, to);
    while (!forward.frontier.isEmpty() && !backward.frontier.isEmpty()) {
      int met =
          forward.frontier.size() <= backward.frontier.size()
              ? forward.grow(backward)
              : backward.grow(forward);
      if (met != NONE) {
        int[] path =
            IntStream.concat(
                    IntStream.of(IntArrays.reverse(forward.back(met).toArray())),
                    backward.back(met).skip(1))
                .toArray();
        return new Int2DoubleArrayMap(
            path, IntStream.range(0, path.length).asDoubleStream().toArray());
      }
    }
    return Map.of();
  }

  /** Reaches the next level, unless it meets the other search first. Returns where it did. */
  private int grow(TwoWayBfs other) {
    IntArrayList next = new IntArrayList();
    for (int place = 0; place < frontier.size(); place++) {
      int vertex = frontier.getInt(place);
      for (int i = 0, count = graph.read(vertex, direction); i < count; i++) {
        int neighbor = graph.neighbor(i);
        if (!parent.containsKey(neighbor)) {
          parent.put(neighbor, vertex);
          if (other.parent.containsKey(neighbor)) {
            return neighbor;
          }
          next.add(neighbor);
        }
      }
    }
    frontier = next;
    return NONE;
  }

  /** Returns the way from a vertex back to the start. */
  private IntStream back(int vertex) {
    return IntStream.iterate(vertex, at -> at != NONE, parent::get);
  }
}
