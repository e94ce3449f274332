package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.ListFunction;
import dev.varve.query.Needs;
import dev.varve.query.Neighbors;
import dev.varve.query.Values;
import it.unimi.dsi.fastutil.ints.AbstractInt2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Comparator;

/**
 * Weakly connected components. With whole lists this is Afforest (Sutton, Ben-Nun and Barak, 2018):
 * a few edges of each vertex reveal the largest component, whose other edges are never read.
 * Without them, the least label spreads. An earlier result is used if nothing was removed since.
 */
public final class Components implements Algorithm {
  private static final int SAMPLED_EDGES = 2;
  private static final int SAMPLED_VERTICES = 512;

  /** With no more edges than this for each vertex, the first few of each would be nearly all. */
  private static final int FEW_EDGES = 3;

  /**
   * The edges outside the largest component are read from both ends, so it must hold this share.
   */
  private static final double WORTH_SKIPPING = 0.5;

  /** Creates the algorithm, which has no parameters. */
  public Components() {}

  @Override
  public Needs needs() {
    return Needs.columns(4).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    IntColumn parent = graph.ints();
    boolean warm = graph.recallGroups(parent);
    if (!warm) {
      graph.vertexMap(graph.all(), v -> parent.set(v, v));
    }
    if (!graph.hasLists()) {
      // The least label goes alone at first. It wins anyway, and others need not spread before it.
      Frontier least = warm ? graph.frontier() : graph.filter(graph.all(), v -> v == 0);
      spread(graph, least, parent);
      spread(graph, graph.filter(graph.all(), v -> warm || parent.get(v) != 0), parent);
      return Values.groups(parent);
    }
    if (!warm && graph.edgeCount() <= (long) FEW_EDGES * graph.vertexCount()) {
      linkEachEdge(graph, parent);
    } else {
      linkOutsideLargest(graph, parent, warm);
    }
    graph.vertexMap(graph.all(), v -> flatten(parent, v));
    return Values.groups(parent);
  }

  /** An undirected edge is in two lists, and is taken from that of its higher end. */
  private static void linkEachEdge(Graph graph, IntColumn parent) {
    graph.listMap(graph.all(), Along.OUT, new Link(parent, Integer.MAX_VALUE, !graph.directed()));
  }

  private static void linkOutsideLargest(Graph graph, IntColumn parent, boolean warm) {
    if (!warm) {
      graph.listMap(graph.all(), Along.OUT, new Link(parent, SAMPLED_EDGES, false));
    }
    graph.progress(0.5);
    Int2IntMap.Entry largest = commonest(parent, graph.bound());
    if (largest.getIntValue() < WORTH_SKIPPING * graph.bound()) {
      linkEachEdge(graph, parent);
      return;
    }
    int skipped = largest.getIntKey();
    Frontier rest = graph.filter(graph.all(), v -> root(parent, v) != skipped);
    Link link = new Link(parent, Integer.MAX_VALUE, false);
    graph.listMap(rest, Along.OUT, link);
    if (graph.directed()) {
      graph.listMap(rest, Along.IN, link);
    }
  }

  private static void spread(Graph graph, Frontier from, IntColumn label) {
    double work = 0;
    for (Frontier changed = from; !changed.isEmpty(); ) {
      work += changed.size();
      changed = graph.edgeMap(changed, Along.BOTH, new Least(label));
      graph.progress(work / (work + graph.vertexCount()));
    }
  }

  /** Joins a vertex to up to {@code limit} of its neighbours, or only to {@code lower} ones. */
  private record Link(IntColumn parent, int limit, boolean lower) implements ListFunction {
    @Override
    public void visit(int thread, int vertex, Neighbors neighbors) {
      int end = lower ? vertex : Integer.MAX_VALUE;
      int own = parent.get(vertex);
      for (int left = limit, other; (other = neighbors.next()) >= 0 && other < end; ) {
        int theirs = parent.get(other);
        if (theirs != own) {
          own = unite(parent, own, theirs);
        }
        if (--left == 0) {
          return;
        }
      }
    }
  }

  /**
   * Returns the root. Only a root is ever hung, and always under a lesser one, so races make no
   * cycle.
   */
  private static int unite(IntColumn parent, int first, int second) {
    int a = first;
    int b = second;
    do {
      a = root(parent, a);
      b = root(parent, b);
    } while (a != b && !parent.compareAndSet(Math.max(a, b), Math.max(a, b), Math.min(a, b)));
    return Math.min(a, b);
  }

  /** Halves the path that it walks. */
  private static int root(IntColumn parent, int vertex) {
    int at = vertex;
    int up = parent.get(at);
    for (int above; (above = parent.get(up)) != up; up = parent.get(at)) {
      parent.set(at, above);
      at = above;
    }
    return up;
  }

  /** Writes only its own entry: halving could undo what another thread has flattened. */
  private static void flatten(IntColumn parent, int vertex) {
    int root = parent.get(vertex);
    while (parent.get(root) != root) {
      root = parent.get(root);
    }
    parent.set(vertex, root);
  }

  /** Returns the root that most of a sample have, and about how many vertices have it. */
  private static Int2IntMap.Entry commonest(IntColumn parent, int bound) {
    Int2IntOpenHashMap sizes = new Int2IntOpenHashMap();
    int step = 1 + bound / SAMPLED_VERTICES;
    for (long v = 0; v < bound; v += step) {
      sizes.addTo(root(parent, (int) v), (int) Math.min(step, bound - v));
    }
    return sizes.int2IntEntrySet().stream()
        .max(Comparator.comparingInt(Int2IntMap.Entry::getIntValue))
        .orElseGet(() -> new AbstractInt2IntMap.BasicEntry(-1, 0));
  }

  private record Least(IntColumn label) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return label.get(source);
    }

    @Override
    public boolean matters(int target, double value) {
      return value < label.get(target);
    }

    @Override
    public boolean gather(int target, double value) {
      boolean lower = matters(target, value);
      if (lower) {
        label.set(target, (int) value);
      }
      return lower;
    }
  }
}
