package dev.varve.chunkstore.order;

import dev.varve.chunkstore.history.Vertices;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Puts vertices that are near each other in the graph near each other in memory. It grows one
 * cluster after another breadth-first, each from the edge of an earlier one. A search that crosses
 * the graph in any direction then stays in a few clusters for many rounds.
 */
public final class LocalityOrder {
  /** The state and the lists of this many vertices fit in the second-level cache many times. */
  private static final int CLUSTER = 2048;

  /** Those of this many take a few lines of the cache, whichever way a search crosses them. */
  private static final int PATCH = 64;

  /** Vertices are sorted by degree within stretches of this many ranks. */
  private static final int STRETCH = CLUSTER;

  /** Lists are sorted by length up to this one; the end of a longer list is a small part of it. */
  private static final int LONGEST_SORTED = 63;

  private final Neighborhoods graph;
  private final IntArray order;
  private final IntArray seeds;
  private final BitSet placed = new BitSet();
  private final BitSet seeded = new BitSet();

  /** The vertices at the edges of the patches of the cluster that is growing. */
  private final IntArrayList nearby = new IntArrayList();

  private int count;
  private int firstSeed;
  private int endOfSeeds;
  private int lowestUnplaced;

  private LocalityOrder(Neighborhoods graph, IntArray order, IntArray seeds) {
    this.graph = graph;
    this.order = order;
    this.seeds = seeds;
  }

  /** Returns the ids that are not retired, in their new order. */
  public static IntArray of(
      Neighborhoods graph, Vertices vertices, IntArray degrees, Workers workers) {
    try (Resources onFailure = new Resources();
        IntArray seeds = new IntArray(vertices.ids())) {
      IntArray order =
          onFailure.add(new IntArray(vertices.ids() - vertices.retired()), IntArray::close);
      LocalityOrder search = new LocalityOrder(graph, order, seeds);
      for (int place = 0; place < vertices.retired(); place++) {
        search.placed.set(vertices.retiredAt().applyAsInt(place));
      }
      while (search.count < order.length()) {
        search.growCluster();
        Supervision.poll();
      }
      int stretches = Math.ceilDiv(search.count, STRETCH);
      int tasks = Math.min(stretches, 8 * workers.count());
      workers.forEach(
          tasks,
          (_, task) -> {
            for (int i = task; i < stretches; i += tasks) {
              sortByDegree(order, i * STRETCH, degrees);
            }
          });
      onFailure.keep();
      return order;
    }
  }

  /** A cluster is made of patches, each of which grows from the edge of an earlier one. */
  private void growCluster() {
    int first = count;
    nearby.clear();
    nearby.add(nextSeed());
    for (int at = 0; at < nearby.size(); at++) {
      int seed = nearby.getInt(at);
      if (!placed.get(seed) && count - first < CLUSTER) {
        growPatch(seed);
      } else if (!placed.get(seed) && !seeded.get(seed)) {
        seeded.set(seed);
        seeds.set(endOfSeeds++, seed);
      }
    }
  }

  private void growPatch(int seed) {
    int first = count;
    place(seed);
    for (int at = first; at < count; at++) {
      Records list = graph.of(order.get(at));
      for (int i = 0; i < list.size(); i++) {
        int neighbor = list.neighbor(i);
        if (!placed.get(neighbor) && count - first < PATCH) {
          place(neighbor);
        } else if (!placed.get(neighbor)) {
          nearby.add(neighbor);
        }
      }
    }
  }

  private int nextSeed() {
    while (firstSeed < endOfSeeds) {
      int seed = seeds.get(firstSeed++);
      if (!placed.get(seed)) {
        return seed;
      }
    }
    lowestUnplaced = placed.nextClearBit(lowestUnplaced);
    return lowestUnplaced;
  }

  private void place(int id) {
    placed.set(id);
    order.set(count++, id);
  }

  /** Lists of one length then follow one another, so a loop over them mispredicts few ends. */
  private static void sortByDegree(IntArray order, int from, IntArray degrees) {
    int[] ids = new int[(int) Math.min(STRETCH, order.length() - from)];
    int[] starts = new int[LONGEST_SORTED + 2];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = order.get(from + i);
      starts[bucket(degrees.get(ids[i])) + 1]++;
    }
    for (int bucket = 1; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    for (int id : ids) {
      order.set(from + starts[bucket(degrees.get(id))]++, id);
    }
  }

  private static int bucket(int degree) {
    return LONGEST_SORTED - Math.min(LONGEST_SORTED, degree);
  }
}
