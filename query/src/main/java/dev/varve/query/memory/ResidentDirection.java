package dev.varve.query.memory;

import dev.varve.core.Direction;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.StackLists;
import dev.varve.query.parallel.Team;
import java.util.List;
import java.util.stream.Stream;

/** The layers of one direction, in memory. The first is the base run's. */
final class ResidentDirection {

  final ResidentLayer[] layers;
  final ResidentLayer base;
  final DegreeProfile profile;

  ResidentDirection(StackLists all, Direction stored, Team team) {
    layers =
        Stream.of(all.of(stored))
            .map(layer -> new ResidentLayer(layer, stored, team))
            .toArray(ResidentLayer[]::new);
    base = layers[0];
    RunLists lowest = base.layer;
    profile =
        lowest.run.derived(
            List.of(DegreeProfile.class, stored), () -> new DegreeProfile(lowest, team));
  }

  boolean isCompressed() {
    return base.layer.packed != null;
  }

  /** Returns which of the 64 vertices in a word of a bitmap have a list in a layer. */
  long listed(int layer, int word) {
    RunLists lists = layers[layer].layer;
    return (layer == 0 ? profile.listed(word) : lists.lists.present(word)) & ~lists.replaced(word);
  }

  /** Returns which of them have a list in any layer. */
  long listed(int word) {
    long any = 0;
    for (int layer = 0; layer < layers.length; layer++) {
      any |= listed(layer, word);
    }
    return any;
  }

  /** Returns which of them have a list in the base run that is not split. */
  long plainInBase(int word) {
    return listed(0, word) & ~profile.hubs(word);
  }

  /** Returns which of them have an entry in the base run that is all their neighbours. */
  long onlyInBase(int word) {
    int entries = base.layer.entries;
    long ranked = word < entries >>> 6 ? -1 : word == entries >>> 6 ? (1L << entries) - 1 : 0;
    for (int layer = 1; layer < layers.length; layer++) {
      ranked &= ~listed(layer, word);
    }
    return ranked & ~base.layer.replaced(word);
  }

  boolean contains(int vertex, int neighbor) {
    for (ResidentLayer layer : layers) {
      if (layer.contains(vertex, neighbor)) {
        return true;
      }
    }
    return false;
  }
}
