package dev.varve.query.leiden;

import dev.varve.core.TooLargeException;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Repeats the Leiden method on a copy of a graph, each pass from the communities of the last, while
 * that pays.
 */
public final class CommunitySearch {
  /**
   * What it takes beside the copies of the edges. That is in arrays: after a write to a column the
   * compiler reloads every field.
   */
  public static final int BYTES_PER_VERTEX = 96;

  /** Passes end once one adds less modularity than this. */
  private static final double LEAST_GAIN = 0.002;

  /**
   * They also end this close to 1, the most that there can be, since a pass wins only a small part
   * of what is left.
   */
  private static final double NEAR_BEST = 0.01;

  /** Sweeps have a long tail of few moves, which the levels above make up for. */
  private static final double LEAST_SWEEP_GAIN = 1e-3;

  /** A node moves only for a gain that is more than rounding, so that no two swap for ever. */
  private static final double ROUNDING = 1e-12;

  /**
   * A vertex leaves the community of an earlier result only if it gains this part of its degree.
   */
  private static final double LOYALTY = 0.05;

  /**
   * A small graph is cheap, and luck counts for more in it. It is searched afresh until about so
   * many edges have been.
   */
  private static final long SMALL_GRAPH_EDGES = 100_000;

  private static final int MOST_SEARCHES = 32;

  /**
   * The order is drawn by blocks of vertices, which keeps neighbours close in memory. There are
   * about so many.
   */
  private static final int BLOCKS = 1 << 12;

  private static final int AGGREGATE_BYTES = Integer.BYTES + Long.BYTES;

  private final Graph graph;
  private final double resolution;
  private final CommunityGraph base;

  /** Each level above the base is built from the one below, so two take turns. */
  private final CommunityGraph odd;

  private final CommunityGraph even;
  private final Membership members;

  /** For each node of the base, the node that it is in at the current level. */
  private final int[] top;

  private long volume;

  /** Returns what the three levels take for both ends of an edge. */
  public static int bytesPerEdge(boolean weighted) {
    return 2 * (2 * AGGREGATE_BYTES + (weighted ? AGGREGATE_BYTES : Integer.BYTES));
  }

  /** Refuses a graph whose copies cannot be indexed. */
  public CommunitySearch(Graph graph, boolean weighted, double resolution) {
    this.graph = graph;
    this.resolution = resolution;
    long ends = 2 * graph.edgeCount();

    if (ends >= Integer.MAX_VALUE) {
      throw new TooLargeException(
          "leiden takes fewer than 2^30 edges, and the graph has " + graph.edgeCount());
    }
    base = new CommunityGraph(graph, (int) ends, weighted);
    odd = new CommunityGraph(graph, (int) ends, true);
    even = new CommunityGraph(graph, (int) ends, true);
    members = new Membership(graph);
    top = new int[graph.vertexCount()];
  }

  /** Gives each vertex one that stands for its community, and returns the modularity. */
  public double findBest(Random random, IntColumn communities) {
    int[] named = graph.sample(Integer.MAX_VALUE, 0);
    int searches =
        Math.clamp(SMALL_GRAPH_EDGES / (1 + graph.edgeCount() + named.length), 1, MOST_SEARCHES);
    double best = Double.NEGATIVE_INFINITY;
    for (int search = 0; search < searches; search++) {
      int[] vertices = shuffled(named, random);
      volume = base.copy(graph, vertices);
      for (int node = 0; node < base.size; node++) {
        top[node] = node;
      }
      double last = Double.NEGATIVE_INFINITY;
      for (int pass = 1; ; pass++) {
        double modularity = pass();
        if (modularity > best) {
          best = modularity;
          for (int node = 0; node < base.size; node++) {
            communities.set(vertices[node], vertices[top[node]]);
          }
        }
        graph.progress((search + 1 - Math.scalb(1.0, -pass)) / searches);
        if (modularity - last < LEAST_GAIN || 1 - modularity < NEAR_BEST) {
          break;
        }
        last = modularity;
      }
    }
    return best;
  }

  /**
   * Goes on from the labels of {@link Graph#recallLabels}, puts the new ones in their place, and
   * returns the modularity.
   */
  public double follow(IntColumn labels) {
    int[] vertices = graph.sample(Integer.MAX_VALUE, 0);
    volume = base.copy(graph, vertices);
    Int2IntMap firstWith = new Int2IntOpenHashMap();
    for (int node = 0; node < base.size; node++) {
      int label = labels.get(vertices[node]);
      int own = node;
      members.community[node] = label < 0 ? own : firstWith.computeIfAbsent(label, _ -> own);
    }
    members.move(base, density(), 0, LOYALTY);
    int parts = members.split(base);
    int[] best = Arrays.copyOf(members.cluster, base.size);
    members.aggregate(base, parts, odd);
    double modularity = modularity(odd);
    System.arraycopy(best, 0, top, 0, base.size);
    for (double next; (next = pass()) > modularity + LEAST_GAIN; modularity = next) {
      System.arraycopy(top, 0, best, 0, base.size);
    }
    Labels.handOn(vertices, best, labels);
    return modularity;
  }

  private double density() {
    return resolution / (double) Math.max(1, volume);
  }

  /**
   * Climbs until no nodes join. Those of the last level are the communities, and are connected
   * because clusters are.
   */
  private double pass() {
    double density = density();
    for (int node = 0; node < base.size; node++) {
      members.community[node] = top[node];
      top[node] = node;
    }
    for (CommunityGraph level = base; ; ) {
      members.move(level, density, LEAST_SWEEP_GAIN * (double) volume / 2, ROUNDING);
      int clusters = members.refine(level, density);
      if (clusters == level.size) {
        return modularity(level);
      }
      for (int node = 0; node < base.size; node++) {
        top[node] = members.cluster[top[node]];
      }
      CommunityGraph above = level == odd ? even : odd;
      members.aggregate(level, clusters, above);
      level = above;
    }
  }

  /** Returns that of one community for each node. A graph without edges has 0. */
  private double modularity(CommunityGraph level) {
    double sum = 0;
    for (int node = 0; node < level.size && volume > 0; node++) {
      long inside = level.volume[node];
      double share = (double) inside / (double) volume;
      for (int at = level.start[node]; at < level.start[node + 1]; at++) {
        inside -= level.neighbors.get(at) == node ? 0 : level.weight(at);
      }
      sum += (double) inside / (double) volume - resolution * share * share;
    }
    return sum;
  }

  private static int[] shuffled(int[] vertices, Random random) {
    int length = 1 + vertices.length / BLOCKS;
    int[] blocks =
        IntArrays.shuffle(
            IntStream.range(0, Math.ceilDiv(vertices.length, length)).toArray(), random);
    int[] order = new int[vertices.length];
    int end = 0;
    for (int block : blocks) {
      int count = Math.min(length, vertices.length - block * length);
      System.arraycopy(vertices, block * length, order, end, count);
      end += count;
    }
    return order;
  }
}
