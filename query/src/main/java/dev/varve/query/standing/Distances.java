package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.query.state.MinHeap;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * BFS and SSSP, after Ramalingam and Reps (1996). An edge is <em>tight</em> if it is the last of a
 * shortest path. A vertex that loses one keeps its distance if it has another from a nearer vertex;
 * else it is invalid, and the vertices behind it are asked in turn. Dijkstra's algorithm then
 * starts from the edges into the invalid ones.
 */
final class Distances implements Repair {
  private static final double FAR = Double.POSITIVE_INFINITY;

  private final LiveGraph graph;
  private final PagedValues distance;
  private final Key source;
  private final boolean weighted;
  private final MinHeap doubted = new MinHeap();
  private final MinHeap nearer = new MinHeap();

  /** Source and target of the edges that may make a path shorter. */
  private final IntArrayList shortcuts = new IntArrayList();

  private int start;

  Distances(Start from, Key source, int start, boolean weighted) {
    graph = from.graph();
    distance = from.values();
    this.source = source;
    this.start = start;
    this.weighted = weighted;
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    boolean isSource = keys.id(source) == id;
    start = isSource ? id : start;
    distance.set(id, isSource ? 0 : FAR);
  }

  @Override
  public void change(int from, int to, double weight) {
    if (weighted && weight < 0) {
      throw new Effort.Exceeded(); // A full run refuses it.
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
    invalid.forEach(
        id ->
            graph.scan(Direction.IN, id, (from, weight) -> relax(id, distance.get(from), weight)));
    for (int i = 0; i < shortcuts.size(); i += 2) {
      int from = shortcuts.getInt(i);
      int to = shortcuts.getInt(i + 1);
      double weight = graph.weight(from, to);
      if (!Double.isNaN(weight)) {
        relax(to, distance.get(from), weight);
      }
    }
    shortcuts.clear();
    while (!nearer.isEmpty()) {
      double reached = nearer.leastKey();
      int id = nearer.take();
      if (reached == distance.get(id)) {
        graph.scan(Direction.OUT, id, (to, weight) -> relax(to, reached, weight));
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
      // An edge of no length is no proof, since it may be part of a cycle that nothing leads to any
      // more.
      if (graph.scan(
          Direction.IN,
          id,
          (from, weight) ->
              distance.get(from) < far && distance.get(from) + length(weight) <= far)) {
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
            }
            return false;
          });
    }
    return invalid;
  }

  private boolean relax(int id, double near, double weight) {
    double reached = near + length(weight);
    if (reached < distance.get(id)) {
      distance.set(id, reached);
      nearer.add(reached, id);
    } else if (reached == FAR && near != FAR && distance.get(id) == FAR) {
      throw new Effort.Exceeded(); // A full run says whether it overflows.
    }
    return false;
  }

  private double length(double weight) {
    return weighted ? weight : 1;
  }
}
