package dev.varve.crashtest.model;

import dev.varve.core.Key;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The model of a store that keeps time: its events in a plain list. */
final class EventLog {
  private final boolean directed;
  private final TimeWindow window;

  /**
   * The edges that were added and are not erased, in commit order, and the vertices that were added
   * by themselves.
   */
  private final List<Change.Update> events = new ArrayList<>();

  private long clock = Times.NONE;

  EventLog(boolean directed, TimeWindow window) {
    this.directed = directed;
    this.window = window;
  }

  EventLog copy() {
    EventLog copy = new EventLog(directed, window);
    copy.events.addAll(events);
    copy.clock = clock;
    return copy;
  }

  Optional<Instant> clock() {
    return Optional.of(clock).filter(time -> time != Times.NONE).map(Times::instant);
  }

  /** Goes backwards, so that a removal is known by the time that what it erases comes. */
  void apply(Change change) {
    clock = Math.max(clock, change.clock());
    change.updates().stream()
        .filter(update -> update.operation() == Updates.ADD_EDGE)
        .forEach(update -> clock = Math.max(clock, update.time()));
    events.addAll(change.updates());
    Set<List<Key>> erased = new HashSet<>();
    List<Change.Update> left = new ArrayList<>();
    for (Change.Update update : events.reversed()) {
      List<Key> edge = List.of(update.source(), update.target());
      if (update.operation() == Updates.REMOVE_VERTEX) {
        erased.add(List.of(update.source()));
      } else if (update.operation() == Updates.REMOVE_EDGE) {
        erased.addAll(directed ? List.of(edge) : List.of(edge, edge.reversed()));
      } else if (!erased.contains(edge.subList(0, 1))
          && !erased.contains(edge.subList(1, 2))
          && (update.operation() == Updates.ADD_VERTEX
              || (!erased.contains(edge) && !hasExpired(update)))) {
        left.add(update);
      }
    }
    events.clear();
    events.addAll(left.reversed());
  }

  /** Returns the additions that make the graph, by step. */
  List<Change.Update> updates() {
    return events.stream().sorted(Comparator.comparingLong(update -> step(update.time()))).toList();
  }

  private boolean hasExpired(Change.Update event) {
    return window
        .length()
        .filter(length -> step(clock) - step(event.time()) >= length.dividedBy(window.step()))
        .isPresent();
  }

  private long step(long time) {
    return Math.floorDiv(time, window.step().toNanos() / 1000);
  }
}
