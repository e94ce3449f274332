package dev.varve.store.view;

import static java.util.Objects.requireNonNull;

import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Visits or counts the events of a version, by key. */
final class EventPass {
  private static final int MOST_COUNTED_STEPS = 240;

  private final Version version;
  private final Selection selection;
  private final EventState state;

  /** Refuses a store that keeps no time. */
  EventPass(Version version) {
    this.version = version;
    selection = version.layers.events();
    state = version.layers.state();
  }

  void visit(EventQuery query, Consumer<Event> visitor) {
    int source = query.source().map(this::id).orElse(-1);
    int target = query.target().map(this::id).orElse(-1);
    try (EventScan scan =
        source >= 0
            ? selection.scan(Direction.OUT, source)
            : target >= 0 ? selection.scan(Direction.IN, target) : selection.scan()) {
      EventCursor events =
          scan.cursor()
              .onlyWith(source, source >= 0 && target >= 0 ? other -> other == target : null);
      if (query.last() < scan.bound()) {
        events.onlyLast(query.last());
      }
      while (events.next()) {
        visitor.accept(
            new Event(
                events.removes(),
                Times.instant(events.time()),
                version.keys.key(events.source()),
                version.keys.key(events.target()),
                events.kind() == 0
                    ? Optional.empty()
                    : Optional.of(state.kinds().get(events.kind() - 1)),
                events.weight()));
      }
    }
  }

  SortedMap<String, Long> countByKind() {
    long[] counts = new long[state.kinds().size() + 1];
    try (EventScan scan = selection.scan()) {
      for (EventCursor events = scan.cursor(); events.next(); ) {
        counts[events.kind()]++;
      }
    }
    return named(counts, kind -> kind == 0 ? "" : state.kinds().get(kind - 1));
  }

  /** It reads next to no events, and so also counts those of removed vertices. */
  SortedMap<Instant, Long> countByStep() {
    Steps steps = requireNonNull(version.shape().steps());
    long[] counts =
        new long
            [state.clock() == Times.NONE
                ? 0
                : Math.clamp(steps.length() / steps.micros(), 1, MOST_COUNTED_STEPS)];
    long start =
        counts.length == 0 ? 0 : steps.floor(state.clock()) - (counts.length - 1) * steps.micros();
    selection.sources().forEach(source -> source.count(start, steps.micros(), counts));
    return named(counts, step -> Times.instant(start + step * steps.micros()));
  }

  private static <T> SortedMap<T, Long> named(long[] counts, IntFunction<T> names) {
    SortedMap<T, Long> named = new TreeMap<>();
    IntStream.range(0, counts.length)
        .filter(i -> counts[i] > 0)
        .forEach(i -> named.put(names.apply(i), counts[i]));
    return Collections.unmodifiableSortedMap(named);
  }

  /** A vertex whose edges are all removed still has events. */
  private int id(Key key) {
    int id = version.keys.id(key);
    if (id < 0 || !version.layers.isNamed(id)) {
      throw NotFoundException.vertex(key);
    }
    return id;
  }
}
