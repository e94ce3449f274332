package dev.varve.crashtest.model;

import static dev.varve.crashtest.model.Violation.requireEqual;

import dev.varve.EventQuery;
import dev.varve.Snapshot;
import dev.varve.View;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Updates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The model: one version of a graph in plain maps, which shares no logic with the store. */
public final class ModelGraph {
  private static final double ROUNDING = 1e-9;

  private final boolean directed;
  private final Map<Key, Map<Key, Double>> out = new HashMap<>();

  /** The same map as {@link #out} if edges have no direction. */
  private final Map<Key, Map<Key, Double>> in;

  private final Map<String, Long> positions = new HashMap<>();
  private long version;
  private boolean stale;

  private final Combine rule;

  /** If the store keeps time, what the lists are made from after each commit. */
  private @Nullable EventLog events;

  public ModelGraph(boolean directed, Combine rule, Optional<TimeWindow> window) {
    this.directed = directed;
    this.rule = rule;
    events = window.map(given -> new EventLog(directed, rule != Combine.COUNT, given)).orElse(null);
    in = directed ? new HashMap<>() : out;
  }

  public long version() {
    return version;
  }

  public Map<String, Long> positions() {
    return positions;
  }

  ModelGraph copy() {
    ModelGraph copy = new ModelGraph(directed, rule, Optional.empty());
    copy.events = events == null ? null : events.copy();
    out.forEach((vertex, list) -> copy.out.put(vertex, new HashMap<>(list)));
    if (directed) {
      in.forEach((vertex, list) -> copy.in.put(vertex, new HashMap<>(list)));
    }
    copy.positions.putAll(positions);
    copy.version = version;
    copy.stale = stale;
    return copy;
  }

  public void apply(Change change) {
    if (events == null) {
      apply(change.updates());
    } else {
      events.apply(change);
      stale = true;
    }
    positions.putAll(change.positions());
    positions.values().removeIf(position -> position < 0);
    version++;
  }

  private void refresh() {
    if (stale && events != null) {
      out.clear();
      in.clear();
      events.lone().forEach(this::addVertex);
      events.shown().forEach(event -> addEdge(event.source(), event.target(), event.weight()));
      stale = false;
    }
  }

  private void apply(List<Change.Update> updates) {
    for (Change.Update update : updates) {
      Key source = update.source();
      Key target = update.target();
      switch (update.operation()) {
        case Updates.ADD_VERTEX -> addVertex(source);
        case Updates.REMOVE_VERTEX -> removeVertex(source);
        case Updates.REMOVE_EDGE -> removeEdge(source, target);
        default -> addEdge(source, target, update.weight());
      }
    }
  }

  private void addEdge(Key source, Key target, double weight) {
    addVertex(source);
    addVertex(target);
    list(in, target)
        .put(
            source,
            list(out, source).merge(target, rule == Combine.COUNT ? 1 : weight, this::combine));
  }

  private double combine(double earlier, double later) {
    return switch (rule) {
      case LAST -> later;
      case SUM, COUNT -> earlier + later;
      case MIN -> Math.min(earlier, later);
      case MAX -> Math.max(earlier, later);
    };
  }

  /** Fails unless {@code view}, which the message calls {@code name}, is exactly this graph. */
  public void requireIn(View view, String name) {
    refresh();
    String what = name + " at version " + version;
    if (events != null) {
      requireEqual(view.clock(), events.clock(), "the clock of " + what);
      requireEqual(view.events(EventQuery.all()), events.events(), "the events of " + what);
    }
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

  /** Fails unless the diff of this graph's snapshot and that of {@code later} is right. */
  public void requireDiff(Snapshot own, ModelGraph later, Snapshot other) {
    Map<List<Key>, Double> before = weights();
    Map<List<Key>, Double> after = later.weights();
    List<List<Key>> removed = new ArrayList<>();
    List<Map.Entry<List<Key>, Double>> added = new ArrayList<>();
    own.diff(
        other,
        (source, target, _) -> removed.add(edge(source, target)),
        (source, target, weight) -> added.add(Map.entry(edge(source, target), weight)));
    String what = " between the versions " + version + " and " + later.version;
    requireSame(
        removed,
        before.keySet().stream().filter(edge -> !after.containsKey(edge)).toList(),
        "the edges removed" + what);
    requireSame(
        added,
        after.entrySet().stream()
            .filter(edge -> !edge.getValue().equals(before.get(edge.getKey())))
            .toList(),
        "the edges added" + what);
  }

  private static <T> void requireSame(List<T> found, List<T> expected, String what) {
    requireEqual(new HashSet<>(found), new HashSet<>(expected), what);
    requireEqual(found.size(), expected.size(), "the number of " + what);
  }

  private Map<List<Key>, Double> weights() {
    refresh();
    Map<List<Key>, Double> weights = new HashMap<>();
    out.forEach(
        (source, list) ->
            list.forEach((target, weight) -> weights.put(edge(source, target), weight)));
    return weights;
  }

  private List<Key> edge(Key source, Key target) {
    return directed || source.compareTo(target) <= 0
        ? List.of(source, target)
        : List.of(target, source);
  }

  private boolean isClose(double found, double expected) {
    return rule == Combine.SUM && Math.abs(found - expected) <= ROUNDING * Math.abs(expected);
  }

  private void requireList(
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
    // Sums of a program's own weights may be rounded in another order.
    found.replaceAll(
        (neighbor, weight) ->
            isClose(weight, expected.getOrDefault(neighbor, Double.NaN))
                ? expected.getOrDefault(neighbor, weight)
                : weight);
    if (!found.equals(expected)) {
      requireEqual(
          new TreeMap<>(found),
          new TreeMap<>(expected),
          "the "
              + direction.name().toLowerCase(Locale.ROOT)
              + "-neighbours of "
              + vertex
              + " in "
              + what);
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
