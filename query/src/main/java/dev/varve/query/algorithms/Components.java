package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import java.util.HashMap;
import java.util.Map;

/**
 * Weakly connected components. With whole lists this is Afforest (Sutton, Ben-Nun and Barak, 2018):
 * a few edges of each vertex reveal the largest component, whose other edges are never read.
 * Without them, the least label spreads. An earlier result is used if nothing was removed since.
 */
public final class Components implements Algorithm {
  private static final int SAMPLED_EDGES = 2;
  private static final int SAMPLED_VERTICES = 512;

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
    if (!warm) {
      link(graph, graph.all(), Along.OUT, SAMPLED_EDGES, parent);
    }
    graph.progress(0.5);
    int largest = commonest(parent, graph.bound());
    Frontier rest = graph.filter(graph.all(), v -> root(parent, v) != largest);
    link(graph, rest, Along.BOTH, Integer.MAX_VALUE, parent);
    graph.vertexMap(graph.all(), v -> flatten(parent, v));
    return Values.groups(parent);
  }

  private static void spread(Graph graph, Frontier from, IntColumn label) {
    double work = 0;
    for (Frontier changed = from; !changed.isEmpty(); ) {
      work += changed.size();
      changed = graph.edgeMap(changed, Along.BOTH, new Least(label));
      graph.progress(work / (work + graph.vertexCount()));
    }
  }

  private static void link(Graph graph, Frontier from, Along along, int limit, IntColumn parent) {
    graph.listMap(
        from,
        along,
        (thread, vertex, neighbors) -> {
          for (int taken = 0, other; taken < limit && (other = neighbors.next()) >= 0; taken++) {
            unite(parent, vertex, other);
          }
        });
  }

  /** Only a root is ever hung, and always under a lesser one, so races make no cycle. */
  private static void unite(IntColumn parent, int first, int second) {
    int a = first;
    int b = second;
    do {
      a = root(parent, a);
      b = root(parent, b);
    } while (a != b && !parent.compareAndSet(Math.max(a, b), Math.max(a, b), Math.min(a, b)));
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

  private static int commonest(IntColumn parent, int bound) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (long v = 0; v < bound; v += 1 + bound / SAMPLED_VERTICES) {
      counts.merge(root(parent, (int) v), 1, Integer::sum);
    }
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(-1);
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
