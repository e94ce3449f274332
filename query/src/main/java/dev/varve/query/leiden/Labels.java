package dev.varve.query.leiden;

import dev.varve.query.IntColumn;
import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;

/** Hands the labels of earlier communities on to later ones. */
final class Labels {
  private static final int NONE = -1;

  private Labels() {}

  /**
   * Gives each label to the community that has most of its vertices. The others get one of their
   * own members, or else any vertex that is no label yet.
   *
   * @param communities that of each of the vertices
   * @param labels each vertex's earlier label or -1, and then its new one
   */
  static void handOn(int[] vertices, int[] communities, IntColumn labels) {
    Long2IntLinkedOpenHashMap shared = new Long2IntLinkedOpenHashMap();
    for (int i = 0; i < vertices.length; i++) {
      if (labels.get(vertices[i]) != NONE) {
        shared.addTo((long) communities[i] << Integer.SIZE | labels.get(vertices[i]), 1);
      }
    }
    long[] pairs = shared.keySet().toLongArray();
    LongArrays.stableSort(
        pairs, (one, other) -> Integer.compare(shared.get(other), shared.get(one)));

    int[] chosen = new int[vertices.length];
    Arrays.fill(chosen, NONE);
    BitSet taken = new BitSet();
    for (long pair : pairs) {
      offer((int) (pair >>> Integer.SIZE), (int) pair, chosen, taken);
    }
    for (int i = 0; i < vertices.length; i++) {
      offer(communities[i], vertices[i], chosen, taken);
    }
    for (int i = 0, spare = 0; i < vertices.length; i++) {
      while (chosen[communities[i]] == NONE) {
        offer(communities[i], vertices[spare++], chosen, taken);
      }
      labels.set(vertices[i], chosen[communities[i]]);
    }
  }

  private static void offer(int community, int label, int[] chosen, BitSet taken) {
    if (chosen[community] == NONE && !taken.get(label)) {
      chosen[community] = label;
      taken.set(label);
    }
  }
}
