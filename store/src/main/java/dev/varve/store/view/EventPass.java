package dev.varve.store.view;

import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.events.Timelines;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.internal.Times;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.LocalGraph;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Earliest;
import dev.varve.query.time.Journeys;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** Visits the events of a version, by key. */
final class EventPass {

  /** The workers find so many parts ahead of the caller, each of about so many events. */
  private static final int PARTS = 4;

  private static final int EVENTS_AHEAD = 1 << 13;

  /** So many queries are brought into the cache at a time. */
  private static final int WARMED = 64;

  private final Version version;
  private final Selection selection;

  /** Refuses a store that keeps no time. */
  EventPass(Version version) {
    this.version = version;
    selection = version.layers.events();
  }

  void visit(EventQuery query, Consumer<Event> visitor) {
    EventNamer namer = new EventNamer(version, (event, _) -> visitor.accept(event));
    read(
        query,
        query.source().map(version::named).orElse(-1),
        query.target().map(version::named).orElse(-1),
        namer,
        0);
    namer.flush();
  }

  /**
   * While the caller visits the events of some queries, the workers find those of the next, if they
   * are few.
   */
  void visit(List<EventQuery> queries, ObjIntConsumer<Event> visitor) {
    long most = queries.stream().mapToLong(EventQuery::last).max().orElse(0);
    if (most > EVENTS_AHEAD) {
      visit(queries, 0, queries.size(), visitor);
      return;
    }
    int atOnce = (int) (EVENTS_AHEAD / (most + 1) + 1);
    List<Found> ready = List.of();
    for (int first = 0; first < queries.size(); first += PARTS * atOnce) {
      List<Found> next = Stream.generate(Found::new).limit(PARTS).toList();
      int from = first;
      Workers.Tasks finding =
          version
              .analytics()
              .builder
              .workers()
              .start(
                  PARTS,
                  (_, part) ->
                      visit(
                          queries,
                          from + part * atOnce,
                          Math.min(queries.size(), from + (part + 1) * atOnce),
                          next.get(part)::add));
      try {
        ready.forEach(found -> found.forEach(visitor));
      } finally {
        finding.join();
      }
      ready = next;
    }
    ready.forEach(found -> found.forEach(visitor));
  }

  /** Events, each with the place of its query. */
  private static final class Found {
    private final List<Event> events = new ArrayList<>();
    private final IntArrayList places = new IntArrayList();

    void add(Event event, int place) {
      events.add(event);
      places.add(place);
    }

    void forEach(ObjIntConsumer<Event> visitor) {
      for (int i = 0; i < events.size(); i++) {
        visitor.accept(events.get(i), places.getInt(i));
      }
    }
  }

  private void visit(List<EventQuery> queries, int from, int to, ObjIntConsumer<Event> visitor) {
    EventNamer namer = new EventNamer(version, visitor);
    for (int first = from; first < to; first += WARMED) {
      List<EventQuery> some = queries.subList(first, Math.min(to, first + WARMED));
      int[] sources = ids(some, EventQuery::source);
      int[] targets = ids(some, EventQuery::target);
      long[] before = some.stream().mapToLong(EventPass::before).toArray();
      boolean out = some.getFirst().source().isPresent();
      version.timelines().warm(out ? Direction.OUT : Direction.IN, out ? sources : targets, before);
      for (int i = 0; i < some.size(); i++) {
        if (some.get(i).source().isPresent() == (sources[i] >= 0)
            && some.get(i).target().isPresent() == (targets[i] >= 0)) {
          read(some.get(i), sources[i], targets[i], namer, first + i);
        }
      }
    }
    namer.flush();
  }

  private int[] ids(List<EventQuery> queries, Function<EventQuery, Optional<Key>> end) {
    return queries.stream()
        .mapToInt(query -> end.apply(query).map(version.keys::id).orElse(-1))
        .toArray();
  }

  private static long before(EventQuery query) {
    return query.before().map(Times::of).orElse(Long.MAX_VALUE);
  }

  private void read(EventQuery query, int source, int target, EventNamer namer, int place) {
    long to = before(query);
    Timelines lists = version.timelines();
    // An edge of a hub is read from its other end.
    boolean out =
        source >= 0
            && (target < 0
                || lists.count(Direction.OUT, source, EVENTS_AHEAD)
                    <= lists.count(Direction.IN, target, EVENTS_AHEAD));
    int own = out ? source : target;
    int wanted = out ? target : source;
    try (EventScan scan =
        own < 0
            ? selection.scan(Long.MIN_VALUE, to)
            : lists.scan(out ? Direction.OUT : Direction.IN, own, Long.MIN_VALUE, to)) {
      EventCursor events =
          scan.cursor().onlyWith(own, wanted < 0 ? null : other -> other == wanted);
      if (query.last() < scan.bound()) {
        events.onlyLast(query.last());
      }
      while (events.next()) {
        namer.add(events, place);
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
}
