package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Key;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Answers questions in time by trying every path. It shares no logic with the store. */
final class TimeOracle {
  /** An event, walked from one of its ends. */
  private record Walked(int index, Key to, Instant time) {}

  final List<Event> live = new ArrayList<>();
  private final boolean directed;
  private final Map<Key, List<Walked>> out = new HashMap<>();

  /** Takes events in the order in which they apply. */
  TimeOracle(List<Event> events, boolean directed) {
    this.directed = directed;
    for (Event event : events) {
      var _ =
          event.removes()
              ? live.removeIf(
                  old ->
                      ends(old).equals(ends(event))
                          && (event.kind().isEmpty() || event.kind().equals(old.kind())))
              : live.add(event);
    }
    for (int i = 0; i < live.size(); i++) {
      Event event = live.get(i);
      out.computeIfAbsent(event.source(), _ -> new ArrayList<>())
          .add(new Walked(i, event.target(), event.time()));
      if (!directed) {
        out.computeIfAbsent(event.target(), _ -> new ArrayList<>())
            .add(new Walked(i, event.source(), event.time()));
      }
    }
  }

  /** Returns the same with every event turned around in space and in time. */
  TimeOracle mirrored() {
    return new TimeOracle(
        live.stream()
            .map(
                e ->
                    new Event(
                        false,
                        Instant.ofEpochMilli(-e.time().toEpochMilli()),
                        e.target(),
                        e.source(),
                        e.kind(),
                        e.weight()))
            .toList(),
        directed);
  }

  /**
   * Returns the earliest arrivals at the vertices that are reached, with that at the source as the
   * least instant.
   */
  Map<Key, Instant> earliest(Key source, int hops, boolean ties) {
    Map<Key, Instant> arrivals = new HashMap<>(Map.of(source, Instant.MIN));
    for (Map<Key, Instant> before = Map.of(); hops > 0 && !before.equals(arrivals); hops--) {
      before = Map.copyOf(arrivals);
      before.forEach(
          (vertex, arrival) ->
              out.getOrDefault(vertex, List.of()).stream()
                  .filter(next -> rises(arrival, next.time, ties))
                  .forEach(
                      next -> arrivals.merge(next.to, next.time, (a, b) -> a.isBefore(b) ? a : b)));
    }
    return arrivals;
  }

  /** Returns the names of the cycles that have any event of some. */
  List<String> cycles(CycleQuery query, Predicate<Event> some) {
    Set<Set<Integer>> found = new HashSet<>();
    out.keySet()
        .forEach(start -> walk(query, new ArrayList<>(List.of(start)), new ArrayList<>(), found));
    return found.stream()
        .map(cycle -> cycle.stream().map(live::get).toList())
        .filter(cycle -> cycle.stream().anyMatch(some))
        .filter(
            cycle ->
                query.through().isEmpty()
                    || cycle.stream()
                        .anyMatch(event -> ends(event).contains(query.through().get())))
        .map(this::name)
        .sorted()
        .toList();
  }

  private void walk(
      CycleQuery query, List<Key> vertices, List<Walked> path, Set<Set<Integer>> found) {
    for (Walked next : out.getOrDefault(vertices.getLast(), List.of())) {
      boolean fits =
          path.isEmpty()
              || (rises(path.getLast().time, next.time, query.ties())
                  && next.index != path.getFirst().index
                  && query
                      .within()
                      .map(most -> !next.time.isAfter(path.getFirst().time.plus(most)))
                      .orElse(true));
      path.add(next);
      if (fits && path.size() > 1 && next.to.equals(vertices.getFirst())) {
        found.add(path.stream().map(Walked::index).collect(Collectors.toSet()));
      } else if (fits && path.size() < query.hops() && !vertices.contains(next.to)) {
        vertices.add(next.to);
        walk(query, vertices, path, found);
        vertices.removeLast();
      }
      path.removeLast();
    }
  }

  /** Asserts that each event starts where and after the one before ends. */
  static void assertPath(List<Event> path, boolean ties) {
    for (int i = 1; i < path.size(); i++) {
      assertThat(path.get(i).source()).isEqualTo(path.get(i - 1).target());
      assertThat(rises(path.get(i - 1).time(), path.get(i).time(), ties))
          .as("%s rises", path)
          .isTrue();
    }
  }

  /** Returns a text that depends on some events, and not on their order. */
  String name(List<Event> events) {
    return events.stream()
        .map(e -> ends(e) + " " + e.time() + e.kind() + e.weight())
        .sorted()
        .toList()
        .toString();
  }

  private List<Key> ends(Event event) {
    List<Key> ends = List.of(event.source(), event.target());
    return directed ? ends : ends.stream().sorted().toList();
  }

  private static boolean rises(Instant earlier, Instant later, boolean ties) {
    return earlier.isBefore(later) || (ties && earlier.equals(later));
  }
}
