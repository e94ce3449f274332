package dev.varve.query.memory;

import dev.varve.chunkstore.Lists;
import dev.varve.core.Direction;
import dev.varve.query.lists.RunLists;
import dev.varve.query.lists.StackLists;
import dev.varve.query.parallel.Team;
import java.util.Arrays;

/** All layers of one direction, in memory. The first is the base run's. */
final class ResidentDirection {
  private record Profile(Direction direction) {}

  final ResidentLayer[] layers;
  final ResidentLayer base;
  final DegreeProfile profile;

  ResidentDirection(StackLists all, Direction stored, Team team) {
    layers = new ResidentLayer[all.stack.runs().size()];
    Arrays.setAll(layers, number -> new ResidentLayer(all, stored, number, team));
    base = layers[0];
    RunLists lowest = base.layer;
    profile =
        all.stack
            .runs()
            .getFirst()
            .derived(new Profile(stored), () -> new DegreeProfile(lowest, team));
  }

  boolean isCompressed() {
    return base.layer.packed != null;
  }

  /** Returns which of the 64 vertices in a word of a bitmap have a list in a layer. */
  long listed(int layer, int word) {
    return layer == 0 ? profile.listed(word) : layers[layer].layer.lists.present(word);
  }

  /** Returns which of them have a list in any layer. */
  long listed(int word) {
    return profile.listed(word) | listedAbove(word);
  }

  /** Returns which of them have a list in the base run that is neither split nor cut. */
  long plainInBase(int word) {
    return profile.listed(word) & ~profile.hubs(word) & ~base.removals.touched(word);
  }

  /** Returns which of them have an entry in the base run that is all their neighbours. */
  long onlyInBase(int word) {
    int entries = base.layer.entries;
    long ranked = word < entries >>> 6 ? -1 : word == entries >>> 6 ? (1L << entries) - 1 : 0;
    return ranked & ~listedAbove(word) & ~base.removals.touched(word);
  }

  /** Tells whether there is a live edge in a vertex's list. */
  boolean contains(int vertex, int neighbor) {
    if (layers.length == 1) {
      return base.contains(vertex, neighbor);
    }
    for (int i = layers.length - 1; i >= 0; i--) {
      if (layers[i].contains(vertex, neighbor)) {
        return true;
      }
      Lists removed = layers[i].layer.removed;
      int entry = removed.entry(vertex);
      if (entry >= 0 && removed.find(entry, neighbor) >= 0) {
        break;
      }
    }
    return false;
  }

  private long listedAbove(int word) {
    long listed = 0;
    for (int layer = 1; layer < layers.length; layer++) {
      listed |= listed(layer, word);
    }
    return listed;
  }
}
