package dev.varve.query.engine;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.core.Direction;
import dev.varve.query.IntColumn;
import dev.varve.query.ListFunction;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.StackLists;
import dev.varve.query.loops.VertexMaps;
import java.util.List;

/** Fills a column with degrees. */
final class Degrees {
  private Degrees() {}

  /** Copies them from the indexes of runs. */
  static void copy(IntColumn degrees, StackLists layers, Direction direction, VertexMaps maps) {
    List<Run> runs = layers.stack.runs();
    if (runs.isEmpty()) {
      return;
    }
    RunLists base = layers.base(direction);
    maps.forEntries(
        base.entries,
        layers,
        (_, from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            degrees.set(vertex, base.degreeOf(vertex));
          }
          maps.columns().visited(to - from);
        });
    for (Run upper : runs.subList(1, runs.size())) {
      add(degrees, upper.added(direction), 1, layers, maps);
      add(degrees, upper.removed(direction), -1, layers, maps);
    }
  }

  /** Returns what counts them, where there is no index. */
  static ListFunction counter(IntColumn degrees) {
    return (_, vertex, neighbors) -> {
      int count = 0;
      while (neighbors.next() >= 0) {
        count++;
      }
      degrees.set(vertex, count);
    };
  }

  private static void add(
      IntColumn degrees, Lists lists, int sign, StackLists layers, VertexMaps maps) {
    maps.forEntries(
        lists.entries(),
        layers,
        (_, from, to) -> {
          for (int entry = from; entry < to; entry++) {
            int vertex = lists.vertex(entry);
            degrees.set(vertex, degrees.get(vertex) + sign * lists.degree(entry));
          }
          maps.columns().visited(lists.vertex(to - 1) - lists.vertex(from) + 1);
        });
  }
}
