package dev.varve.query.standing;

import dev.varve.keys.KeyView;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * Triangles. Two vertices that come to be joined, or cease to be, gain or lose one with each
 * neighbour that they share.
 */
final class TriangleChanges implements Incremental {
  private final LiveGraph graph;
  private final PagedValues triangles;

  TriangleChanges(Start from) {
    graph = from.graph();
    triangles = from.values();
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    triangles.set(id, 0);
  }

  @Override
  public void change(int source, int target, double weight) {
    if (source == target
        || Double.isNaN(weight) == Double.isNaN(graph.before())
        || (graph.directed
            && !Double.isNaN(graph.weight(/* source= */ target, /* target= */ source)))) {
      return;
    }
    boolean fewer = graph.storedDegree(source) <= graph.storedDegree(target);
    int other = fewer ? target : source;
    IntSet shared = new IntOpenHashSet();
    graph.scanBoth(
        fewer ? source : target,
        (third, _) -> {
          if (third != source && third != target && graph.joins(third, other)) {
            shared.add(third);
          }
          return false;
        });
    int sign = Double.isNaN(weight) ? -1 : 1;
    shared.forEach(third -> add(third, sign));
    add(source, sign * shared.size());
    add(target, sign * shared.size());
  }

  private void add(int id, int count) {
    triangles.set(id, triangles.get(id) + count);
  }
}
