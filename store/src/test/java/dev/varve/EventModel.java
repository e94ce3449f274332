package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Components;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.assertj.core.data.Offset;

/** A plain list of events, which says what a store that combines or keeps time must hold. */
final class EventModel {
  private static final double[] SIZES = {1, 1, 1, 1e-9, 1e17};

  record Event(Key source, Key target, double weight, long step) {}

  /** An edge's weight, and the size of what it was made of, which bounds its rounding. */
  private record Weight(double value, double size) {}

  final boolean directed;
  final boolean weighted;
  final Combine rule;

  /** How many steps of a second the window has: 0 for all, and -1 if the store keeps no time. */
  final int window;

  private final List<Event> events = new ArrayList<>();
  private final Set<Key> vertices = new HashSet<>();
  long clock = Long.MIN_VALUE;
  long late;
  long version;
  private long now = 1000;

  EventModel(boolean directed, boolean weighted, Combine rule, int window) {
    this.directed = directed;
    this.weighted = weighted;
    this.rule = rule;
    this.window = window;
  }

  Options options() {
    Options options = Options.defaults().directed(directed).weighted(weighted).combine(rule);
    return window < 0
        ? options
        : (window == 0 ? options.windowOfAllTime() : options.window(Duration.ofSeconds(window)))
            .step(Duration.ofSeconds(1));
  }

  EventModel copy() {
    EventModel copy = new EventModel(directed, weighted, rule, window);
    copy.events.addAll(events);
    copy.vertices.addAll(vertices);
    copy.clock = clock;
    copy.version = version;
    return copy;
  }

  /**
   * Makes a batch of repeats, late events and removals on keys that drift with time, and applies
   * it.
   */
  Batch change(Random random, int size) {
    Batch batch = new Batch();
    now += random.nextInt(150) == 0 ? random.nextInt(40) : random.nextInt(8) == 0 ? 1 : 0;
    int keys = random.nextBoolean() ? 6 : 300;
    for (int i = 0; i < size; i++) {
      Key source = key(random, keys);
      Key target = key(random, keys);
      int choice = random.nextInt(300);
      if (choice < 15) {
        batch.remove(source, target);
        events.removeIf(event -> ends(event.source, event.target).equals(ends(source, target)));
      } else if (choice == 15) {
        batch.removeVertex(source);
        vertices.remove(source);
        events.removeIf(event -> event.source.equals(source) || event.target.equals(source));
      } else if (choice == 16 && window % 2 == 0) {
        batch.addVertex(source);
        vertices.add(source);
      } else {
        add(
            batch,
            new Event(
                source,
                target,
                random.nextInt(-3, 10) * SIZES[random.nextInt(SIZES.length)],
                now - (random.nextInt(6) == 0 ? random.nextInt(25) : 0)));
      }
    }
    if (window >= 0 && random.nextInt(30) == 0) {
      now += random.nextInt(3);
      batch.advanceClock(Instant.ofEpochSecond(now));
      clock = Math.max(clock, now);
    }
    events.removeIf(event -> event.step < firstKept());
    version++;
    return batch;
  }

  long firstKept() {
    return window > 0 && clock != Long.MIN_VALUE ? clock - window + 1 : Long.MIN_VALUE;
  }

  void assertEquals(View view) {
    assertThat(view.clock().map(Instant::getEpochSecond).orElse(Long.MIN_VALUE)).isEqualTo(clock);
    assertEquals(view, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  void assertRangeEquals(View view, Random random) {
    if (clock != Long.MIN_VALUE) {
      long from = Math.max(firstKept(), clock - random.nextInt(30));
      long to = from + 1 + random.nextInt(10);
      try (View range = view.between(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to))) {
        assertEquals(range, from, to);
      }
    }
  }

  private void assertEquals(View view, long from, long to) {
    Map<List<Key>, Weight> edges = new HashMap<>();
    Set<Key> existing = new HashSet<>(vertices);
    events.stream()
        .filter(event -> event.step >= from && event.step < to)
        .sorted(Comparator.comparingLong(Event::step))
        .forEach(
            event -> {
              double weight = rule == Combine.COUNT || !weighted ? 1 : event.weight;
              edges.merge(
                  ends(event.source, event.target),
                  new Weight(weight, Math.abs(weight)),
                  this::combine);
              existing.addAll(List.of(event.source, event.target));
            });
    Map<List<Key>, Double> found = new HashMap<>();
    view.forEachEdge(
        (source, target, weight) -> assertThat(found.put(ends(source, target), weight)).isNull());
    assertThat(found.keySet()).isEqualTo(edges.keySet());
    edges.forEach(
        (edge, weight) -> {
          Offset<Double> rounding = within(rule == Combine.SUM ? weight.size * 1e-12 : 0);
          assertThat(found.get(edge)).as("%s", edge).isCloseTo(weight.value, rounding);
          assertThat(view.weight(edge.getFirst(), edge.getLast()).orElseThrow())
              .isCloseTo(weight.value, rounding);
        });
    assertThat(view.edgeCount()).isEqualTo(edges.size());
    assertVertices(view, existing, edges.keySet());
  }

  private void assertVertices(View view, Set<Key> existing, Set<List<Key>> edges) {
    Set<Key> listed = new HashSet<>();
    view.forEachVertex(listed::add);
    assertThat(listed).isEqualTo(existing);
    assertThat(view.vertexCount()).isEqualTo(existing.size());
    for (long number = Math.max(0, clock - 1060) * 3;
        number < Math.max(0, clock - 1000) * 3 + 40;
        number += 3) {
      Key key = Key.of(number);
      assertThat(view.contains(key)).isEqualTo(existing.contains(key));
      if (existing.contains(key)) {
        assertThat(view.degree(key, Direction.IN))
            .isEqualTo(
                (int)
                    edges.stream()
                        .filter(
                            edge ->
                                edge.getLast().equals(key)
                                    || (!directed && edge.getFirst().equals(key)))
                        .count());
      }
    }
    try (Result groups = view.run(new Components())) {
      assertThat(groups.size()).isEqualTo(existing.size());
      edges.forEach(
          edge ->
              assertThat(groups.get(edge.getFirst()).label())
                  .isEqualTo(groups.get(edge.getLast()).label()));
    }
  }

  private void add(Batch batch, Event event) {
    if (window >= 0) {
      batch.at(Instant.ofEpochSecond(event.step, 1000));
      clock = Math.max(clock, event.step);
      late += event.step < firstKept() ? 1 : 0;
    } else {
      vertices.addAll(List.of(event.source, event.target));
    }
    var _ =
        weighted
            ? batch.add(event.source, event.target, event.weight)
            : batch.add(event.source, event.target);
    events.add(window < 0 ? new Event(event.source, event.target, event.weight, 0) : event);
  }

  private Weight combine(Weight earlier, Weight later) {
    return new Weight(
        switch (rule) {
          case LAST -> later.value;
          case SUM, COUNT -> earlier.value + later.value;
          case MIN -> Math.min(earlier.value, later.value);
          case MAX -> Math.max(earlier.value, later.value);
        },
        earlier.size + later.size);
  }

  private Key key(Random random, int keys) {
    long number = (now - 1000) * 3 + random.nextInt(keys);
    return number % 5 == 0 ? Key.of("k" + number) : Key.of(number);
  }

  private List<Key> ends(Key source, Key target) {
    return directed || source.compareTo(target) <= 0
        ? List.of(source, target)
        : List.of(target, source);
  }
}
