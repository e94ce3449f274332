package dev.varve.query;

import static java.lang.Double.POSITIVE_INFINITY;

import dev.varve.core.Key;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Each algorithm once more, serial and as near to its definition as can be. */
record Twins(Model graph) {
  /** Returns the vertices that are reached, by rising distance. */
  Map<Key, Double> hops(Key source, Function<Key, Set<Key>> neighbors) {
    Map<Key, Double> hops = new LinkedHashMap<>(Map.of(source, 0.0));
    for (Deque<Key> queue = new ArrayDeque<>(List.of(source)); !queue.isEmpty(); ) {
      Key vertex = queue.remove();
      for (Key next : neighbors.apply(vertex)) {
        if (hops.putIfAbsent(next, hops.get(vertex) + 1) == null) {
          queue.add(next);
        }
      }
    }
    return hops;
  }

  Map<Key, Double> bfs(Key source) {
    Map<Key, Double> hops = hops(source, this::targets);
    return each(v -> hops.getOrDefault(v, POSITIVE_INFINITY));
  }

  Map<Key, Double> sssp(Key source) {
    Map<Key, Double> settled = new HashMap<>();
    PriorityQueue<Map.Entry<Key, Double>> queue = new PriorityQueue<>(Map.Entry.comparingByValue());
    queue.add(Map.entry(source, 0.0));
    while (!queue.isEmpty()) {
      Map.Entry<Key, Double> nearest = queue.remove();
      if (settled.putIfAbsent(nearest.getKey(), nearest.getValue()) == null) {
        graph
            .out
            .get(nearest.getKey())
            .forEach((next, weight) -> queue.add(Map.entry(next, nearest.getValue() + weight)));
      }
    }
    return each(v -> settled.getOrDefault(v, POSITIVE_INFINITY));
  }

  Map<Key, Double> pageRank(int rounds, double tolerance) {
    return pageRank(rounds, tolerance, 0.85, false, graph.vertices());
  }

  Map<Key, Double> pageRank(
      int rounds, double tolerance, double damping, boolean weighted, Set<Key> jumps) {
    Map<Key, Double> chance = each(v -> jumps.contains(v) ? 1.0 / jumps.size() : 0);
    Map<Key, Double> total = each(v -> sum(targets(v), u -> weighted ? weight(v, u) : 1));
    Map<Key, Double> rank = chance;
    double moved = 1;
    for (int round = 0; round < rounds && moved >= tolerance; round++) {
      Map<Key, Double> old = rank;
      double sinks = sum(graph.vertices(), v -> total.get(v) == 0 ? old.get(v) : 0);
      Map<Key, Double> next =
          each(
              v ->
                  (1 - damping + damping * sinks) * chance.get(v)
                      + damping
                          * sum(
                              sources(v),
                              u ->
                                  total.get(u) == 0
                                      ? 0
                                      : old.get(u)
                                          * ((weighted ? weight(u, v) : 1) / total.get(u))));
      moved = sum(graph.vertices(), v -> Math.abs(next.get(v) - old.get(v)));
      rank = next;
    }
    return rank;
  }

  Map<Key, Key> components() {
    Map<Key, Key> label = new HashMap<>();
    for (Key eldest : graph.vertices()) {
      if (!label.containsKey(eldest)) {
        hops(eldest, graph::around).keySet().forEach(member -> label.put(member, eldest));
      }
    }
    return label;
  }

  Map<Key, Key> strongComponents() {
    Map<Key, Key> label = new HashMap<>();
    for (Key eldest : graph.vertices()) {
      if (!label.containsKey(eldest)) {
        Set<Key> members = hops(eldest, this::targets).keySet();
        members.retainAll(hops(eldest, this::sources).keySet());
        members.forEach(member -> label.put(member, eldest));
      }
    }
    return label;
  }

  double modularity(Map<Key, Key> label, double resolution) {
    Map<Key, Double> volume = new HashMap<>();
    double inside = 0;
    double total = 0;
    for (Key v : graph.vertices()) {
      for (Key u : targets(v)) {
        double weight = weight(v, u) * (graph.directed || u.equals(v) ? 1 : 0.5);
        total += weight;
        inside += label.get(u).equals(label.get(v)) ? weight : 0;
        volume.merge(label.get(u), weight, Double::sum);
        volume.merge(label.get(v), weight, Double::sum);
      }
    }
    return inside / total
        - resolution
            * sum(volume.keySet(), c -> volume.get(c) * volume.get(c))
            / (4 * total * total);
  }

  /**
   * Moves each vertex once, to the neighbour's community that gives the highest modularity. Leiden
   * must beat that.
   */
  Map<Key, Key> greedyMoves(double resolution) {
    Map<Key, Key> label = each(v -> v);
    for (Key v : graph.vertices()) {
      Map<Key, Double> quality = new TreeMap<>(Map.of(label.get(v), modularity(label, resolution)));
      for (Key u : graph.around(v)) {
        label.put(v, label.get(u));
        quality.computeIfAbsent(label.get(u), _ -> modularity(label, resolution));
      }
      label.put(v, Collections.max(quality.entrySet(), Map.Entry.comparingByValue()).getKey());
    }
    return label;
  }

  /** Takes weights that add up exactly, and none of 0. */
  Map<Key, Double> weightedBetweenness() {
    Map<Key, Map<Key, Double>> far = each(this::sssp);
    Map<Key, Map<Key, Double>> paths =
        each(
            s -> {
              Map<Key, Double> from = far.get(s);
              Map<Key, Double> count = new HashMap<>(Map.of(s, 1.0));
              graph.vertices().stream()
                  .filter(v -> !v.equals(s) && from.get(v) < POSITIVE_INFINITY)
                  .sorted(Comparator.comparing(from::get))
                  .forEach(
                      v ->
                          count.put(
                              v,
                              sum(
                                  sources(v),
                                  u ->
                                      from.get(u) + weight(u, v) == from.get(v)
                                          ? count.get(u)
                                          : 0)));
              return count;
            });
    return each(
        v ->
            (graph.directed ? 1 : 0.5)
                * sum(
                    graph.vertices(),
                    s ->
                        sum(
                            paths.get(s).keySet(),
                            t ->
                                !v.equals(s)
                                        && !v.equals(t)
                                        && far.get(s).get(v) + far.get(v).get(t)
                                            == far.get(s).get(t)
                                    ? paths.get(s).get(v)
                                        * paths.get(v).get(t)
                                        / paths.get(s).get(t)
                                    : 0)));
  }

  Map<Key, Double> similar(Key source) {
    return each(
        v -> {
          double shared = v.equals(source) ? 0 : common(targets(v), targets(source));
          return shared == 0 ? 0 : shared / (targets(v).size() + targets(source).size() - shared);
        });
  }

  Map<Key, Key> communities(int rounds) {
    Map<Key, Key> label = each(v -> v);
    for (int round = 0; round < rounds; round++) {
      Map<Key, Key> old = label;
      label =
          each(
              v -> {
                Map<Key, Integer> votes = new TreeMap<>();
                targets(v).forEach(u -> votes.merge(old.get(u), 1, Integer::sum));
                sources(v).forEach(u -> votes.merge(old.get(u), 1, Integer::sum));
                return votes.isEmpty()
                    ? old.get(v)
                    : Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
              });
    }
    return label;
  }

  Map<Key, Double> triangles() {
    Map<Key, Set<Key>> around = each(graph::around);
    return each(v -> sum(around.get(v), u -> common(around.get(u), around.get(v))) / 2);
  }

  Map<Key, Double> clustering() {
    return each(
        v -> {
          Set<Key> around = graph.around(v);
          double k = around.size();
          double edges =
              sum(around, u -> common(targets(u), around) - (targets(u).contains(u) ? 1 : 0));
          return k < 2 ? 0 : edges / (k * (k - 1));
        });
  }

  Map<Key, Double> cores() {
    Map<Key, Set<Key>> left = each(graph::around);
    TreeSet<Key> byDegree =
        new TreeSet<>(Comparator.<Key>comparingInt(v -> left.get(v).size()).thenComparing(v -> v));
    byDegree.addAll(graph.vertices());
    Map<Key, Double> core = new HashMap<>();
    for (double k = 0; !byDegree.isEmpty(); ) {
      Key weakest = byDegree.removeFirst();
      k = Math.max(k, left.get(weakest).size());
      core.put(weakest, k);
      for (Key other : left.get(weakest)) {
        byDegree.remove(other);
        left.get(other).remove(weakest);
        byDegree.add(other);
      }
    }
    return core;
  }

  Map<Key, Double> betweenness(Collection<Key> sources, double scale) {
    Map<Key, Double> score = each(v -> 0.0);
    for (Key source : sources) {
      Map<Key, Double> hops = hops(source, this::targets);
      List<Key> order = new ArrayList<>(hops.keySet()).subList(1, hops.size());
      Map<Key, Double> paths = new HashMap<>(Map.of(source, 1.0));
      for (Key v : order) {
        paths.put(
            v,
            sum(sources(v), u -> hops.getOrDefault(u, -2.0) + 1 == hops.get(v) ? paths.get(u) : 0));
      }
      Map<Key, Double> dependency = new HashMap<>();
      for (Key v : order.reversed()) {
        Function<Key, Double> share = w -> paths.get(v) / paths.get(w) * (1 + dependency.get(w));
        dependency.put(
            v, sum(targets(v), w -> hops.get(w) == hops.get(v) + 1 ? share.apply(w) : 0));
        score.merge(v, scale * dependency.get(v), Double::sum);
      }
    }
    return score;
  }

  Map<Key, Double> radii(Collection<Key> sources) {
    Map<Key, Double> radius = new HashMap<>();
    sources.forEach(s -> hops(s, this::targets).forEach((v, d) -> radius.merge(v, d, Math::max)));
    return each(v -> radius.getOrDefault(v, POSITIVE_INFINITY));
  }

  Map<Key, Double> spmv(Function<Key, Double> x) {
    return each(v -> sum(sources(v), u -> graph.in.get(v).get(u) * x.apply(u)));
  }

  private double weight(Key source, Key target) {
    return graph.out.get(source).get(target);
  }

  private Set<Key> targets(Key vertex) {
    return graph.out.get(vertex).keySet();
  }

  private Set<Key> sources(Key vertex) {
    return graph.in.get(vertex).keySet();
  }

  private <T> Map<Key, T> each(Function<Key, T> value) {
    Map<Key, T> values = new HashMap<>();
    graph.vertices().forEach(v -> values.put(v, value.apply(v)));
    return values;
  }

  private static double sum(Collection<Key> vertices, Function<Key, Double> term) {
    double sum = 0;
    for (Key vertex : vertices) {
      sum += term.apply(vertex);
    }
    return sum;
  }

  private static double common(Set<Key> a, Set<Key> b) {
    return a.size() > b.size() ? common(b, a) : sum(a, v -> b.contains(v) ? 1.0 : 0.0);
  }
}
