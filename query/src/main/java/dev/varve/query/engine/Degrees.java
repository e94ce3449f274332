package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.core.Direction;
import dev.varve.query.IntColumn;

/** Copies degrees from the indexes to a column. */
final class Degrees {
  private Degrees() {}

  static IntColumn fill(IntColumn degrees, Layers layers, Direction direction, VertexMaps maps) {
    for (Layer layer : layers.of(direction)) {
      maps.forEntries(
          layer.entries,
          layers,
          (lane, from, to) -> {
            int count = layer.vertices(from, to, lane.vertices);
            for (int i = 0; i < count; i++) {
              int vertex = lane.vertices[i];
              degrees.set(
                  vertex,
                  (layer.dense ? 0 : degrees.get(vertex)) + IndexEntry.degree(layer.at(from + i)));
            }
            maps.space().visited(lane.vertices[count - 1] - lane.vertices[0] + 1);
          });
      Lists removed = layer.removed;
      maps.forEntries(
          removed.entries(),
          layers,
          (lane, from, to) -> {
            for (int entry = from; entry < to; entry++) {
              int vertex = removed.vertex(entry);
              degrees.set(vertex, degrees.get(vertex) - removed.degree(entry));
            }
            maps.space().visited(removed.vertex(to - 1) - removed.vertex(from) + 1);
          });
    }
    return degrees;
  }
}
