package dev.varve.query.engine;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.core.Direction;
import dev.varve.query.IntColumn;
import dev.varve.query.ListFunction;
import dev.varve.query.lists.StackLists;
import dev.varve.query.loops.VertexMaps;
import java.util.List;

/** Fills a column with degrees. */
final class Degrees {
  private Degrees() {}

  /** Copies them from the indexes of runs. */
  static void copy(IntColumn degrees, StackLists layers, Direction direction, VertexMaps maps) {
    List<Run> runs = layers.stack.runs();
    for (Run run : runs) {
      add(degrees, run.added(direction), 1, layers, maps);
      add(degrees, run.removed(direction), -1, layers, maps);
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
        (worker, from, to) -> {
          int[] found = maps.workspace().worker(worker).vertices;
          lists.degrees(from, to, found);
          for (int entry = from; entry < to; entry++) {
            int vertex = lists.vertex(entry);
            degrees.set(vertex, degrees.get(vertex) + sign * found[entry - from]);
          }
          maps.columns().visited(lists.vertex(to - 1) - lists.vertex(from) + 1);
        });
  }
}
