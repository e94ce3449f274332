package dev.varve.query;

import dev.varve.core.Key;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A graph in plain maps. Vertices are in the order in which they were named. */
final class Model {
  final boolean directed;
  final Map<Key, Map<Key, Double>> out = new LinkedHashMap<>();
  final Map<Key, Map<Key, Double>> in;

  Model(boolean directed) {
    this.directed = directed;
    in = directed ? new HashMap<>() : out;
  }

  Set<Key> vertices() {
    return out.keySet();
  }

  void addVertex(Key vertex) {
    out.computeIfAbsent(vertex, v -> new HashMap<>());
    in.computeIfAbsent(vertex, v -> new HashMap<>());
  }

  void add(Key source, Key target, double weight) {
    addVertex(source);
    addVertex(target);
    out.get(source).put(target, weight);
    in.get(target).put(source, weight);
  }

  void remove(Key source, Key target) {
    if (out.containsKey(source) && out.containsKey(target)) {
      out.get(source).remove(target);
      in.get(target).remove(source);
    }
  }

  void removeVertex(Key vertex) {
    if (out.containsKey(vertex)) {
      Set.copyOf(out.get(vertex).keySet()).forEach(other -> remove(vertex, other));
      Set.copyOf(in.get(vertex).keySet()).forEach(other -> remove(other, vertex));
      out.remove(vertex);
      in.remove(vertex);
    }
  }

  /** Returns the neighbours either way, without the vertex itself. */
  Set<Key> around(Key vertex) {
    Set<Key> around = new HashSet<>(out.get(vertex).keySet());
    around.addAll(in.get(vertex).keySet());
    around.remove(vertex);
    return around;
  }
}
