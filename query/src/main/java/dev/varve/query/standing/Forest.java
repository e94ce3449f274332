package dev.varve.query.standing;

import dev.varve.chunkstore.Ranking;
import dev.varve.keys.KeyView;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Result;
import dev.varve.query.Values;
import dev.varve.query.result.RunResult;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.Function;

/**
 * Components, with a spanning tree of each. Only the removal of a tree's edge can split one. Then
 * two searches start from its ends, and stop when they meet or when the smaller side is exhausted.
 */
final class Forest implements Incremental {
  private final LiveGraph graph;
  private final PagedValues labels;
  private final PagedValues sizes;
  private final Function<Algorithm, Result> runner;

  /** A root is its own parent. */
  private int[] parents = {};

  Forest(Start from) {
    graph = from.graph();
    labels = from.values();
    sizes = from.sizes();
    runner = from.runner();
  }

  @Override
  public void prepare() {
    parents = new int[labels.bound()];
    try (Result trees = runner.apply(new Trees(labels, graph.ranking))) {
      ((RunResult) trees).copyLabels(parents);
    }
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    parents = IntArrays.grow(parents, id + 1);
    parents[id] = id;
    labels.set(id, id);
    sizes.set(id, 1);
  }

  @Override
  public void change(int source, int target, double weight) {
    if (!Double.isNaN(weight)) {
      if (label(source) != label(target)) {
        boolean smaller = size(source) <= size(target);
        join(smaller ? source : target, smaller ? target : source);
      }
    } else if (source != target && parents[source] == target) {
      cut(source, target);
    } else if (source != target && parents[target] == source) {
      cut(target, source);
    }
  }

  @Override
  public void removeVertex(int id) {
    sizes.remove(id);
  }

  /**
   * Hangs the component of {@code small} under {@code large}. The label is the least id, as in a
   * full run.
   */
  private void join(int small, int large) {
    int lost = label(small);
    int kept = label(large);
    int total = size(small) + size(large);
    parents[small] = large;
    labels.set(small, kept);
    IntArrayList queue = IntArrayList.of(small);
    for (int i = 0; i < queue.size() && queue.size() < sizes.get(lost); i++) {
      int id = queue.getInt(i);
      graph.scanBoth(
          id,
          (int next, double _) -> {
            if (label(next) == lost) {
              labels.set(next, kept);
              parents[next] = id;
              queue.add(next);
            }
            return false;
          });
    }
    sizes.remove(Math.max(lost, kept));
    sizes.set(Math.min(lost, kept), total);
    if (lost < kept) {
      relabel(kept, lost, lost, total, large);
    }
  }

  private void cut(int child, int parent) {
    parents[child] = child;
    if (graph.scanBoth(child, (next, _) -> rehang(child, next))) {
      return;
    }
    Search below = new Search(child);
    Search above = new Search(parent);
    while (!below.isExhausted() && !above.isExhausted()) {
      boolean first = below.cost() <= above.cost();
      int met = (first ? below : above).step(first ? above : below);
      if (met >= 0) {
        reconnect(child, below.pathTo(met), above.pathTo(met));
        return;
      }
    }
    split(below.isExhausted() ? below : above, below.isExhausted() ? parent : child);
  }

  private boolean rehang(int root, int neighbor) {
    boolean outside = root(neighbor) != root;
    parents[root] = outside ? neighbor : root;
    return outside;
  }

  /**
   * Somewhere the path from the child to the parent leaves the child's tree. That edge takes the
   * place of the cut one.
   */
  private void reconnect(int child, IntArrayList fromChild, IntArrayList fromParent) {
    IntArrayList path = IntArrayList.wrap(IntArrays.reverse(fromChild.toIntArray()));
    path.addAll(fromParent.subList(1, fromParent.size()));
    int inside = 0;
    for (int outside = path.size() - 1; outside - inside > 1; ) {
      int middle = (inside + outside) >>> 1;
      if (root(path.getInt(middle)) == child) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    for (int id = path.getInt(inside), parent = path.getInt(inside + 1); parent != child; ) {
      int next = parents[id];
      parents[id] = parent;
      parent = id;
      id = next;
    }
  }

  private void split(Search side, int other) {
    int old = label(other);
    int left = size(other) - side.found.size();
    int least = side.found.intStream().min().orElseThrow();
    if (least == old) {
      int next = old;
      while (!labels.has(next) || label(next) != old || side.from.containsKey(next)) {
        graph.limit.spend(1);
        next++;
      }
      relabel(old, next, next, left + side.found.size(), other);
      sizes.set(next, left);
    } else {
      sizes.set(old, left);
    }
    side.found.intStream().forEach(id -> labels.set(id, least));
    sizes.set(least, side.found.size());
  }

  /**
   * Gives the component of {@code member} another label: by a search if it is small, and else by a
   * pass over the ids.
   */
  private void relabel(int old, int label, int first, int size, int member) {
    if (size > labels.bound() / 256) {
      for (int id = first; id < labels.bound(); id++) {
        if (labels.get(id) == old) {
          labels.set(id, label);
        }
      }
      graph.limit.spend(labels.bound() / 16);
      return;
    }
    IntArrayList queue = IntArrayList.of(member);
    labels.set(member, label);
    IntSet seen = new IntOpenHashSet(queue);
    for (int i = 0; i < queue.size(); i++) {
      graph.scanBoth(
          queue.getInt(i),
          (int next, double _) -> {
            if (seen.add(next)) {
              labels.set(next, label);
              queue.add(next);
            }
            return false;
          });
    }
  }

  private int root(int id) {
    int root = id;
    for (; parents[root] != root; root = parents[root]) {
      graph.limit.spend(1);
    }
    return root;
  }

  private int label(int id) {
    return (int) labels.get(id);
  }

  private int size(int id) {
    return (int) sizes.get(label(id));
  }

  /** A breadth-first search that takes one vertex at a time. */
  private final class Search {
    final IntArrayList found = new IntArrayList();
    final Int2IntOpenHashMap from = new Int2IntOpenHashMap();
    private int done;
    private long edges;
    private int met;

    Search(int start) {
      found.add(start);
      from.put(start, start);
    }

    boolean isExhausted() {
      return done == found.size();
    }

    /** Returns how many edges it will have looked at after its next step. */
    long cost() {
      return edges + graph.storedDegree(found.getInt(done));
    }

    /** Returns a vertex that the other search has too, or -1. */
    int step(Search other) {
      int id = found.getInt(done++);
      met = -1;
      graph.scanBoth(
          id,
          (int next, double _) -> {
            edges++;
            if (!from.containsKey(next)) {
              from.put(next, id);
              found.add(next);
              met = other.from.containsKey(next) ? next : -1;
            }
            return met >= 0;
          });
      return met;
    }

    /** Returns the way back from a vertex to the start. */
    IntArrayList pathTo(int id) {
      IntArrayList path = IntArrayList.of(id);
      for (int at = id; from.get(at) != at; at = from.get(at)) {
        path.add(from.get(at));
      }
      return path;
    }
  }

  /** Searches from all labels at once, and gives each vertex the one that reached it. */
  private record Trees(PagedValues labels, Ranking ranking) implements Algorithm {
    @Override
    public Needs needs() {
      return Needs.columns(Integer.BYTES).ignoringWeights();
    }

    @Override
    public Values run(Graph graph) {
      IntColumn parents = graph.ints();
      graph.vertexMap(
          graph.all(), v -> parents.set(v, labels.get(ranking.id(v)) == ranking.id(v) ? v : -1));
      for (Frontier frontier = graph.filter(graph.all(), v -> parents.get(v) >= 0);
          !frontier.isEmpty(); ) {
        frontier = graph.edgeMap(frontier, Along.BOTH, new Adopt(parents));
      }
      return Values.labels(parents);
    }
  }

  private record Adopt(IntColumn parents) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return source;
    }

    @Override
    public boolean gather(int target, double value) {
      parents.set(target, (int) value);
      return true;
    }

    @Override
    public boolean cond(int target) {
      return parents.get(target) < 0;
    }
  }
}
