package dev.varve.query.leiden;

import dev.varve.query.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The three steps of the Leiden method, on the nodes of one level: moving, refining and
 * aggregating.
 */
final class Membership {

  private static final int NONE = -1;

  /** Each node's community, which is a number below that of the nodes. */
  final int[] community;

  /** Each node's cluster: a connected part of its community. */
  final int[] cluster;

  private final Graph graph;
  private final Links links;

  /** Of communities while nodes move, and then of clusters. */
  private final long[] volumes;

  private final int[] first;
  private final int[] next;
  private final BitSet unsettled = new BitSet();

  Membership(Graph graph) {
    this.graph = graph;
    community = new int[graph.vertexCount()];
    cluster = new int[graph.vertexCount()];
    links = new Links(graph);
    volumes = new long[graph.vertexCount()];
    first = new int[graph.vertexCount()];
    next = new int[graph.vertexCount()];
  }

  /**
   * Moves nodes to the neighbouring community that gains most, in sweeps over those whose
   * neighbours have moved.
   *
   * @param density the resolution over the whole volume
   * @param enough a sweep that gains no more than this weight is the last
   * @param loyalty the part of its volume that a node has to gain by a move
   */
  void move(CommunityGraph level, double density, double enough, double loyalty) {
    Arrays.fill(volumes, 0, level.size, 0);
    for (int node = 0; node < level.size; node++) {
      addVolume(community[node], level.volume[node]);
    }
    IntArrayList empty = new IntArrayList();
    for (int group = 0; group < level.size; group++) {
      if (volumes[group] == 0) {
        empty.push(group);
      }
    }
    unsettled.clear();
    unsettled.set(0, level.size);
    for (double gain = Double.POSITIVE_INFINITY; gain > enough; graph.progress(0)) {
      gain = 0;
      for (int node = unsettled.nextSetBit(0); node >= 0; node = unsettled.nextSetBit(node + 1)) {
        unsettled.clear(node);
        gain += move(level, node, density, loyalty, empty);
      }
    }
  }

  /** Returns the gain, as a weight. */
  private double move(
      CommunityGraph level, int node, double density, double loyalty, IntArrayList empty) {
    int from = level.start[node];
    int to = level.start[node + 1];
    for (int at = from; at < to; at++) {
      int neighbor = level.neighbors.get(at);
      if (neighbor != node) {
        links.add(community[neighbor], level.weight(at));
      }
    }
    int own = community[node];
    long volume = level.volume[node];
    addVolume(own, -volume);
    double cost = density * (double) volume;
    double staying =
        (double) links.weightTo(own) - cost * (double) volumes[own] + loyalty * (double) volume;
    int best = links.takeBest(volumes, cost, Math.max(0, staying), staying < 0 ? NONE : own);
    best = best == NONE ? empty.popInt() : best;
    addVolume(best, volume);
    if (best != own) {
      community[node] = best;
      if (volumes[own] == 0) {
        empty.push(own);
      }
      for (int at = from; at < to; at++) {
        int neighbor = level.neighbors.get(at);
        if (community[neighbor] != best) {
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
  int refine(CommunityGraph level, double density) {
    for (int node = 0; node < level.size; node++) {
      cluster[node] = node;
      volumes[node] = level.volume[node];
    }
    for (int node = 0; node < level.size; node++) {
      if (volumes[node] == level.volume[node]) {
        join(level, node, density);
      }
    }
    int clusters = 0;
    for (int node = 0; node < level.size; node++) {
      if (cluster[node] == node) {
        first[node] = clusters++;
      }
    }
    for (int node = 0; node < level.size; node++) {
      cluster[node] = first[cluster[node]];
    }
    return clusters;
  }

  /** Makes each connected part of a community a cluster, and returns their number. */
  int split(CommunityGraph level) {
    Arrays.fill(cluster, 0, level.size, NONE);
    IntArrayList reached = new IntArrayList();
    int clusters = 0;
    for (int start = 0; start < level.size; start++) {
      if (cluster[start] == NONE) {
        cluster[start] = clusters++;
        reached.push(start);
      }
      while (!reached.isEmpty()) {
        int node = reached.popInt();
        for (int at = level.start[node]; at < level.start[node + 1]; at++) {
          int neighbor = level.neighbors.get(at);
          if (cluster[neighbor] == NONE && community[neighbor] == community[node]) {
            cluster[neighbor] = cluster[node];
            reached.push(neighbor);
          }
        }
      }
    }
    return clusters;
  }

  private void join(CommunityGraph level, int node, double density) {
    int own = community[node];
    for (int at = level.start[node], end = level.start[node + 1]; at < end; at++) {
      int neighbor = level.neighbors.get(at);
      if (community[neighbor] == own && neighbor != node) {
        links.add(cluster[neighbor], level.weight(at));
      }
    }
    long volume = level.volume[node];
    int best = links.takeBest(volumes, density * (double) volume, 0, node);
    if (best != node) {
      cluster[node] = best;
      addVolume(best, volume);
    }
  }

  /** Makes the clusters the nodes of another level, each in the community of its members. */
  void aggregate(CommunityGraph level, int clusters, CommunityGraph into) {
    Arrays.fill(first, 0, clusters, NONE);
    for (int node = level.size - 1; node >= 0; node--) {
      next[node] = first[cluster[node]];
      first[cluster[node]] = node;
    }
    into.size = clusters;
    for (int group = 0; group < clusters; group++) {
      into.volume[group] = link(level, group);
      links.moveTo(into, group);
    }
    // A community is now named for its first cluster.
    Arrays.fill(next, 0, level.size, NONE);
    for (int group = 0; group < clusters; group++) {
      int name = community[first[group]];
      if (next[name] == NONE) {
        next[name] = group;
      }
      first[group] = next[name];
    }
    System.arraycopy(first, 0, community, 0, clusters);
  }

  /** Finds the links of a cluster, and returns its volume. */
  private long link(CommunityGraph level, int group) {
    long volume = 0;
    for (int node = first[group]; node != NONE; node = next[node]) {
      volume += level.volume[node];
      for (int at = level.start[node], end = level.start[node + 1]; at < end; at++) {
        links.add(cluster[level.neighbors.get(at)], level.weight(at));
      }
    }
    return volume;
  }

  private void addVolume(int group, long volume) {
    volumes[group] += volume;
  }
}
