package dev.varve.crashtest.model;

import dev.varve.Event;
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
  private final boolean weighs;
  private final TimeWindow window;

  /** In the order of their commits. */
  private final List<Event> events = new ArrayList<>();

  private final Set<Key> lone = new HashSet<>();
  private long clock = Times.NONE;

  EventLog(boolean directed, boolean weighs, TimeWindow window) {
    this.weighs = weighs;
    this.directed = directed;
    this.window = window;
  }

  EventLog copy() {
    EventLog copy = new EventLog(directed, weighs, window);
    copy.events.addAll(events);
    copy.lone.addAll(lone);
    copy.clock = clock;
    return copy;
  }

  Optional<Instant> clock() {
    return Optional.of(clock).filter(time -> time != Times.NONE).map(Times::instant);
  }

  void apply(Change change) {
    for (Change.Update update : change.updates()) {
      Key vertex = update.source();
      switch (update.operation()) {
        case Updates.ADD_VERTEX -> lone.add(vertex);
        case Updates.REMOVE_VERTEX -> {
          lone.remove(vertex);
          events.removeIf(event -> event.source().equals(vertex) || event.target().equals(vertex));
        }
        default -> add(update);
      }
    }
    clock = Math.max(clock, change.clock());
    if (clock != Times.NONE && window.length().isPresent()) {
      long step = window.step().toNanos() / 1000;
      Instant end = Times.instant(Math.floorDiv(clock, step) * step).plus(window.step());
      Instant start = end.minus(window.length().get());
      events.removeIf(event -> event.time().isBefore(start));
    }
  }

  /** Returns the events in the order in which they apply. */
  List<Event> events() {
    return events.stream().sorted(Comparator.comparing(Event::time)).toList();
  }

  Set<Key> lone() {
    return lone;
  }

  /**
   * Returns those that add an edge and that no removal hides. Going backwards, it knows of a
   * removal first.
   */
  List<Event> shown() {
    Set<List<Object>> removed = new HashSet<>();
    List<Event> shown = new ArrayList<>();
    for (Event event : events().reversed()) {
      Object edge =
          directed
              ? List.of(event.source(), event.target())
              : Set.copyOf(List.of(event.source(), event.target()));
      if (event.removes()) {
        removed.add(List.of(edge, event.kind()));
      } else if (!removed.contains(List.of(edge, event.kind()))
          && !removed.contains(List.of(edge, Optional.empty()))) {
        shown.add(event);
      }
    }
    return shown.reversed();
  }

  private void add(Change.Update update) {
    clock = Math.max(clock, update.time());
    if (clock != Times.NONE) {
      events.add(
          new Event(
              update.operation() == Updates.REMOVE_EDGE,
              Times.instant(update.time() == Times.NONE ? clock : update.time()),
              update.source(),
              update.target(),
              Optional.of(update.kind()).filter(kind -> !kind.isEmpty()),
              weighs ? update.weight() : 1));
    }
  }
}
