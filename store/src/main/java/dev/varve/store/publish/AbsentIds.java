package dev.varve.store.publish;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.keys.KeyMark;
import dev.varve.platform.Resources;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The ids of a store that keeps time whose vertices have ceased to exist, and which a new epoch
 * leaves out.
 */
final class AbsentIds {
  private final BitSet ids;

  AbsentIds(BitSet ids) {
    this.ids = ids;
  }

  /** Returns how many ids some spills have no event for, at least. */
  static int count(List<Run> spills, KeyMark mark, Shape shape) {
    try (IdTable named = named(spills, mark.ids(), shape)) {
      return Math.max(0, mark.live() - (int) named.idsInUse().count());
    }
  }

  /** Returns the vertices with these as retired. */
  Vertices retiredIn(Vertices vertices) {
    int[] all = ids.stream().toArray();
    return all.length == 0
        ? vertices
        : new Vertices(
            vertices.ids(),
            vertices.retired() + all.length,
            id -> ids.get(id) || vertices.isRetired().test(id),
            place ->
                place < vertices.retired()
                    ? vertices.retiredAt().applyAsInt(place)
                    : all[place - vertices.retired()]);
  }

  /** Takes out those that later spills name again, and returns them. */
  int[] revive(List<Run> spills, Vertices vertices, Shape shape) {
    if (ids.isEmpty()) {
      return new int[0];
    }
    try (IdTable named = named(spills, vertices.ids(), shape)) {
      int[] revived =
          named.idsInUse().filter(id -> ids.get(id) && !vertices.isRetired().test(id)).toArray();
      Arrays.stream(revived).forEach(ids::clear);
      return revived;
    }
  }

  private static IdTable named(List<Run> spills, int ids, Shape shape) {
    try (Resources onFailure = new Resources()) {
      IdTable named = onFailure.add(new IdTable(ids), IdTable::close);
      shape.directions().forEach(direction -> RunSet.historyOf(spills).addSizes(direction, named));
      onFailure.keep();
      return named;
    }
  }
}
