package dev.varve.crashtest;

import static dev.varve.crashtest.Violation.requireEqual;

import dev.varve.View;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The model: one version of a graph in plain maps, which shares no logic with the store. */
final class Graph {
  private final boolean directed;
  private final Map<Key, Map<Key, Double>> out = new HashMap<>();

  /** The same map as {@link #out} if edges have no direction. */
  private final Map<Key, Map<Key, Double>> in;

  private final Map<String, Long> positions = new HashMap<>();
  private long version;

  Graph(boolean directed) {
    this.directed = directed;
    in = directed ? new HashMap<>() : out;
  }

  long version() {
    return version;
  }

  Map<String, Long> positions() {
    return positions;
  }

  Graph copy() {
    Graph copy = new Graph(directed);
    out.forEach((vertex, list) -> copy.out.put(vertex, new HashMap<>(list)));
    if (directed) {
      in.forEach((vertex, list) -> copy.in.put(vertex, new HashMap<>(list)));
    }
    copy.positions.putAll(positions);
    copy.version = version;
    return copy;
  }

  void apply(Change change) {
    for (Change.Update update : change.updates()) {
      Key source = update.source();
      Key target = update.target();
      switch (update.operation()) {
        case Updates.ADD_VERTEX -> addVertex(source);
        case Updates.REMOVE_VERTEX -> removeVertex(source);
        case Updates.REMOVE_EDGE -> removeEdge(source, target);
        default -> {
          addVertex(source);
          addVertex(target);
          list(out, source).put(target, update.weight());
          list(in, target).put(source, update.weight());
        }
      }
    }
    positions.putAll(change.positions());
    positions.values().removeIf(position -> position < 0);
    version++;
  }

  /** Fails unless {@code view}, which the message calls {@code name}, is exactly this graph. */
  void requireIn(View view, String name) {
    String what = name + " at version " + version;
    requireEqual(view.version(), version, "the version of " + name);
    Set<Key> vertices = new HashSet<>();
    view.forEachVertex(vertices::add);
    if (!vertices.equals(out.keySet())) {
      throw new Violation(
          what
              + " lacks the vertices "
              + without(out.keySet(), vertices)
              + " and invents "
              + without(vertices, out.keySet()));
    }
    requireEqual(view.vertexCount(), (long) out.size(), "the vertex count of " + what);
    out.forEach((vertex, list) -> requireList(view, vertex, Direction.OUT, list, what));
    in.forEach((vertex, list) -> requireList(view, vertex, Direction.IN, list, what));
    requireEqual(view.edgeCount(), edges(), "the edge count of " + what);
  }

  private static void requireList(
      View view, Key vertex, Direction direction, Map<Key, Double> expected, String what) {
    Map<Key, Double> found = new HashMap<>();
    view.forEachNeighbor(
        vertex,
        direction,
        neighbor -> {
          if (found.put(neighbor.key(), neighbor.weight()) != null) {
            throw new Violation(what + " has " + neighbor.key() + " twice beside " + vertex);
          }
        });
    if (!found.equals(expected)) {
      requireEqual(
          new TreeMap<>(found),
          new TreeMap<>(expected),
          "the " + Tally.label(direction) + "-neighbours of " + vertex + " in " + what);
    }
  }

  private long edges() {
    long ends = out.values().stream().mapToLong(Map::size).sum();
    long loops = out.keySet().stream().filter(key -> list(out, key).containsKey(key)).count();
    return directed ? ends : (ends + loops) / 2;
  }

  private void addVertex(Key vertex) {
    out.computeIfAbsent(vertex, _ -> new HashMap<>());
    in.computeIfAbsent(vertex, _ -> new HashMap<>());
  }

  private void removeVertex(Key vertex) {
    Set.copyOf(list(out, vertex).keySet()).forEach(target -> removeEdge(vertex, target));
    Set.copyOf(list(in, vertex).keySet()).forEach(source -> removeEdge(source, vertex));
    out.remove(vertex);
    in.remove(vertex);
  }

  private void removeEdge(Key source, Key target) {
    list(out, source).remove(target);
    list(in, target).remove(source);
  }

  private static Map<Key, Double> list(Map<Key, Map<Key, Double>> lists, Key vertex) {
    Map<Key, Double> list = lists.get(vertex);
    return list != null ? list : new HashMap<>();
  }

  private static Object without(Set<Key> keys, Set<Key> others) {
    return new TreeSet<>(keys).stream().filter(key -> !others.contains(key)).limit(10).toList();
  }
}
