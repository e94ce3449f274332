package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.core.Direction;
import dev.varve.query.IntColumn;

/** Copies degrees from the indexes to a column. */
final class Degrees {
  /** Where the index does not stay in memory, it is dropped after this many entries. */
  private static final int WINDOW = 1 << 20;

  private Degrees() {}

  static IntColumn fill(
      IntColumn degrees, Layers layers, Direction direction, Plan plan, VertexMaps maps) {
    Runnable evict = plan.evicting() ? layers::evict : () -> {};
    for (Layer layer : layers.of(direction)) {
      forBlocks(
          layer.entries,
          maps,
          evict,
          (lane, from, to) -> {
            for (int i = 0, count = layer.vertices(from, to, lane.vertices); i < count; i++) {
              int vertex = lane.vertices[i];
              int degree = IndexEntry.degree(layer.at(from + i));
              degrees.set(vertex, layer.dense ? degree : degrees.get(vertex) + degree);
            }
            maps.space().visited(lane.vertices[to - from - 1] - lane.vertices[0] + 1);
          });
      Lists removed = layer.removed;
      forBlocks(
          removed.entries(),
          maps,
          evict,
          (lane, from, to) -> {
            for (int entry = from; entry < to; entry++) {
              int vertex = removed.vertex(entry);
              degrees.set(vertex, degrees.get(vertex) - removed.degree(entry));
            }
            maps.space().visited(removed.vertex(to - 1) - removed.vertex(from) + 1);
          });
    }
    evict.run();
    return degrees;
  }

  /** Covers the entries of a mapped table, and runs {@code evict} after each window of them. */
  static void forBlocks(int entries, VertexMaps maps, Runnable evict, Crew.Block block) {
    maps.crew()
        .forBlocks(
            entries,
            Long.SIZE,
            maps.crew().shares(entries),
            (lane, from, to) -> {
              block.run(lane, from, to);
              if (from / WINDOW != to / WINDOW) {
                evict.run();
              }
            });
  }
}
