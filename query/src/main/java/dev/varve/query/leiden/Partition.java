package dev.varve.query.leiden;

import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LongColumn;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * The three steps of the Leiden method, on the nodes of one level: moving, refining and
 * aggregating.
 */
final class Partition {
  /** A node moves only for a gain that is more than rounding, so that no two swap for ever. */
  private static final double ROUNDING = 1e-12;

  private static final int NONE = -1;

  /** Each node's community, which is a number below that of the nodes. */
  final IntColumn community;

  /** Each node's cluster: a connected part of its community. */
  final IntColumn cluster;

  private final Graph graph;
  private final Links links;

  /** Of communities while nodes move, and then of clusters. */
  private final LongColumn volumes;

  private final IntColumn first;
  private final IntColumn next;
  private final BitSet unsettled = new BitSet();

  Partition(Graph graph) {
    this.graph = graph;
    community = graph.ints();
    cluster = graph.ints();
    links = new Links(graph);
    volumes = graph.longs();
    first = graph.ints();
    next = graph.ints();
  }

  /**
   * Moves nodes to the neighbouring community that gains most, in sweeps over those whose
   * neighbours have moved.
   *
   * @param density the resolution over the whole volume
   * @param enough a sweep that gains no more than this weight is the last
   */
  void move(Level level, double density, double enough) {
    for (int node = 0; node < level.size; node++) {
      volumes.set(node, 0);
    }
    for (int node = 0; node < level.size; node++) {
      addVolume(community.get(node), level.volume.get(node));
    }
    IntArrayList empty = new IntArrayList();
    for (int group = 0; group < level.size; group++) {
      if (volumes.get(group) == 0) {
        empty.push(group);
      }
    }
    unsettled.clear();
    unsettled.set(0, level.size);
    for (double gain = Double.POSITIVE_INFINITY; gain > enough; graph.progress(0)) {
      gain = 0;
      for (int node = unsettled.nextSetBit(0); node >= 0; node = unsettled.nextSetBit(node + 1)) {
        unsettled.clear(node);
        gain += move(level, node, density, empty);
      }
    }
  }

  /** Returns the gain, as a weight. */
  private double move(Level level, int node, double density, IntArrayList empty) {
    int from = level.start.get(node);
    int to = level.start.get(node + 1);
    for (int at = from; at < to; at++) {
      int neighbor = level.neighbors.get(at);
      if (neighbor != node) {
        links.add(community.get(neighbor), level.weight(at));
      }
    }
    int own = community.get(node);
    long volume = level.volume.get(node);
    addVolume(own, -volume);
    double cost = density * (double) volume;
    double staying =
        (double) links.weightTo(own)
            - cost * (double) volumes.get(own)
            + ROUNDING * (double) volume;
    int best = links.takeBest(volumes, cost, Math.max(0, staying), staying < 0 ? NONE : own);
    best = best == NONE ? empty.popInt() : best;
    addVolume(best, volume);
    if (best != own) {
      community.set(node, best);
      if (volumes.get(own) == 0) {
        empty.push(own);
      }
      for (int at = from; at < to; at++) {
        int neighbor = level.neighbors.get(at);
        if (community.get(neighbor) != best) {
          unsettled.set(neighbor);
        }
      }
      return links.bestGain() - staying;
    }
    return 0;
  }

  /**
   * Lets each node that is still alone join the cluster in its community that gains most. Returns
   * the number of clusters.
   */
  int refine(Level level, double density) {
    for (int node = 0; node < level.size; node++) {
      cluster.set(node, node);
      volumes.set(node, level.volume.get(node));
    }
    for (int node = 0; node < level.size; node++) {
      if (volumes.get(node) == level.volume.get(node)) {
        join(level, node, density);
      }
    }
    int clusters = 0;
    for (int node = 0; node < level.size; node++) {
      if (cluster.get(node) == node) {
        first.set(node, clusters++);
      }
    }
    for (int node = 0; node < level.size; node++) {
      cluster.set(node, first.get(cluster.get(node)));
    }
    return clusters;
  }

  private void join(Level level, int node, double density) {
    int own = community.get(node);
    for (int at = level.start.get(node), end = level.start.get(node + 1); at < end; at++) {
      int neighbor = level.neighbors.get(at);
      if (community.get(neighbor) == own && neighbor != node) {
        links.add(cluster.get(neighbor), level.weight(at));
      }
    }
    long volume = level.volume.get(node);
    int best = links.takeBest(volumes, density * (double) volume, 0, node);
    if (best != node) {
      cluster.set(node, best);
      addVolume(best, volume);
    }
  }

  /** Makes the clusters the nodes of another level, each in the community of its members. */
  void aggregate(Level level, int clusters, Level into) {
    for (int group = 0; group < clusters; group++) {
      first.set(group, NONE);
    }
    for (int node = level.size - 1; node >= 0; node--) {
      next.set(node, first.get(cluster.get(node)));
      first.set(cluster.get(node), node);
    }
    into.size = clusters;
    for (int group = 0; group < clusters; group++) {
      into.volume.set(group, link(level, group));
      links.moveTo(into, group);
    }
    // A community is now named for its first cluster.
    for (int node = 0; node < level.size; node++) {
      next.set(node, NONE);
    }
    for (int group = 0; group < clusters; group++) {
      int name = community.get(first.get(group));
      if (next.get(name) == NONE) {
        next.set(name, group);
      }
      first.set(group, next.get(name));
    }
    for (int group = 0; group < clusters; group++) {
      community.set(group, first.get(group));
    }
  }

  /** Finds the links of a cluster, and returns its volume. */
  private long link(Level level, int group) {
    long volume = 0;
    for (int node = first.get(group); node != NONE; node = next.get(node)) {
      volume += level.volume.get(node);
      for (int at = level.start.get(node), end = level.start.get(node + 1); at < end; at++) {
        links.add(cluster.get(level.neighbors.get(at)), level.weight(at));
      }
    }
    return volume;
  }

  private void addVolume(int group, long volume) {
    volumes.set(group, volumes.get(group) + volume);
  }
}
