package dev.varve.store.view;

import static java.util.Objects.requireNonNull;

import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.LocalGraph;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Earliest;
import dev.varve.query.time.Journeys;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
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
    visit(
        query,
        query.source().map(version::named).orElse(-1),
        query.target().map(version::named).orElse(-1),
        visitor);
  }

  void visit(List<EventQuery> queries, ObjIntConsumer<Event> visitor) {
    for (int place = 0; place < queries.size(); place++) {
      EventQuery query = queries.get(place);
      int source = query.source().map(version.keys::id).orElse(-1);
      int target = query.target().map(version.keys::id).orElse(-1);
      int asked = place;
      if (query.source().isPresent() == source >= 0 && query.target().isPresent() == target >= 0) {
        visit(query, source, target, event -> visitor.accept(event, asked));
      }
    }
  }

  private void visit(EventQuery query, int source, int target, Consumer<Event> visitor) {
    long to = query.before().map(Times::of).orElse(Long.MAX_VALUE);
    try (EventScan scan =
        source < 0 && target < 0
            ? selection.scan(Long.MIN_VALUE, to)
            : version
                .timelines()
                .scan(
                    source >= 0 ? Direction.OUT : Direction.IN,
                    source >= 0 ? source : target,
                    Long.MIN_VALUE,
                    to)) {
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
                state.kind(events.kind()),
                events.weight()));
      }
    }
  }

  List<Event> path(Earliest search, Key target) {
    List<Event> events = new ArrayList<>();
    LocalAlgorithm path =
        new LocalAlgorithm() {
          @Override
          public Map<Integer, Double> explore(LocalGraph graph) {
            for (Journeys.Step step :
                new Journeys(graph, Direction.OUT, search.ties())
                    .path(graph.vertex(search.source()), graph.vertex(target), search.hops())) {
              events.add(
                  new Event(
                      false,
                      Times.instant(step.time()),
                      version.keys.key(step.source()),
                      version.keys.key(step.target()),
                      Optional.of(step.kind()).filter(kind -> !kind.isEmpty()),
                      step.weight()));
            }
            return Map.of();
          }

          @Override
          public double others() {
            return 0;
          }
        };
    version.run(path, RunOptions.defaults().cancelWhen(EventPass::poll)).close();
    return events;
  }

  private static boolean poll() {
    Supervision.poll();
    return false;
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
}
