package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.state.MinHeap;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.Function;

/**
 * BFS and SSSP, after Ramalingam and Reps (1996). An edge is <em>tight</em> if it is the last of a
 * shortest path. A vertex that loses one keeps its distance if it has another from a nearer vertex;
 * else it is invalid, and the vertices behind it are asked in turn. Dijkstra's algorithm then
 * starts from the edges into the invalid ones.
 */
final class Distances implements Incremental {
  private static final double FAR = Double.POSITIVE_INFINITY;

  private final LiveGraph graph;
  private final PagedValues distance;
  private final Key source;
  private final boolean weighted;
  private final MinHeap doubted = new MinHeap();
  private final MinHeap nearer = new MinHeap();

  /** Source and target of the edges that may make a path shorter. */
  private final IntArrayList shortcuts = new IntArrayList();

  /**
   * Orders the vertices of one distance that edges of no length join: each has a tight edge from
   * one that is nearer, or as near and less deep. A vertex without a depth has 0.
   */
  private final PagedValues depth = new PagedValues();

  private final Function<Algorithm, Result> runner;
  private int start;

  Distances(Start from, Key source, int start, boolean weighted) {
    graph = from.graph();
    distance = from.values();
    runner = from.runner();
    this.source = source;
    this.start = start;
    this.weighted = weighted;
  }

  @Override
  public void prepare() {
    if (weighted && start >= 0) {
      runner.apply(new TightSearch(distance, graph.ranking, start, depth)).close();
    }
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    boolean isSource = keys.id(source) == id;
    start = isSource ? id : start;
    distance.set(id, isSource ? 0 : FAR);
    depth.remove(id);
  }

  @Override
  public void change(int from, int to, double weight) {
    if (weighted && weight < 0) {
      throw new WorkLimit.Exceeded(); // A full run refuses it.
    }
    follow(from, to, weight);
    if (!graph.directed) {
      follow(to, from, weight);
    }
  }

  @Override
  public void removeVertex(int id) {
    start = id == start ? -1 : start;
  }

  @Override
  public void finish() {
    IntArrayList invalid = invalidate();
    invalid.forEach(id -> graph.scan(Direction.IN, id, (from, weight) -> relax(from, id, weight)));
    for (int i = 0; i < shortcuts.size(); i += 2) {
      int from = shortcuts.getInt(i);
      int to = shortcuts.getInt(i + 1);
      double weight = graph.weight(from, to);
      if (!Double.isNaN(weight)) {
        relax(from, to, weight);
      }
    }
    shortcuts.clear();
    while (!nearer.isEmpty()) {
      double reached = nearer.leastKey();
      int id = nearer.take();
      if (reached == distance.get(id)) {
        graph.scan(Direction.OUT, id, (to, weight) -> relax(id, to, weight));
      }
    }
  }

  private void follow(int from, int to, double weight) {
    double near = distance.get(from);
    double far = distance.get(to);
    if (near == FAR || near > far) {
      return;
    }
    boolean gone = Double.isNaN(weight);
    if (!gone && (near + length(weight) < far || far == FAR)) {
      shortcuts.add(from);
      shortcuts.add(to);
    } else if (far != FAR
        && (gone || near + length(weight) > far)
        && near + (weighted ? graph.before() : gone ? 1 : FAR) <= far) {
      // It was tight, or was made shorter than that earlier in this round.
      doubted.add(far, to);
    }
  }

  /** Goes by rising distance, so that all is known of the vertices that are nearer. */
  private IntArrayList invalidate() {
    IntArrayList invalid = new IntArrayList();
    IntSet confirmed = new IntOpenHashSet();
    while (!doubted.isEmpty()) {
      double far = doubted.leastKey();
      int id = doubted.take();
      if (id == start || distance.get(id) != far || confirmed.contains(id)) {
        continue;
      }
      if (graph.scan(
          Direction.IN,
          id,
          (from, weight) ->
              distance.get(from) + length(weight) <= far
                  && (distance.get(from) < far || depth(from) < depth(id)))) {
        confirmed.add(id);
        continue;
      }
      distance.set(id, FAR);
      invalid.add(id);
      graph.scan(
          Direction.OUT,
          id,
          (to, weight) -> {
            if (far + length(weight) <= distance.get(to) && distance.get(to) != FAR) {
              doubted.add(distance.get(to), to);
              if (distance.get(to) == far) {
                confirmed.remove(to);
              }
            }
            return false;
          });
    }
    return invalid;
  }

  private boolean relax(int from, int id, double weight) {
    double near = distance.get(from);
    double reached = near + length(weight);
    if (reached < distance.get(id)) {
      distance.set(id, reached);
      nearer.add(reached, id);
      if (reached == near) {
        depth.set(id, depth(from) + 1);
      } else {
        depth.remove(id);
      }
    } else if (reached == FAR && near != FAR && distance.get(id) == FAR) {
      throw new WorkLimit.Exceeded(); // A full run says whether it overflows.
    }
    return false;
  }

  private double depth(int id) {
    return depth.has(id) ? depth.get(id) : 0;
  }

  private double length(double weight) {
    return weighted ? weight : 1;
  }
}
