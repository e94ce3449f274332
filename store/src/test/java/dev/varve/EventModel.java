package dev.varve;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The obvious model of a store that keeps time: a list of its events. It shares no logic with the
 * store.
 */
final class EventModel {
  static final Duration STEP = Duration.ofSeconds(1);
  private static final List<String> KINDS = List.of("", "card", "cash", "refund");

  final boolean directed;
  final boolean weighted;
  final Combine rule;

  /** The steps of the window, or 0 for all time. */
  private final int steps;

  private final boolean hasKinds;
  private final boolean hasRemovals;

  /** In the order of their commits. */
  private final List<Event> events = new ArrayList<>();

  private final Set<Key> lone = new HashSet<>();
  final Set<String> kinds = new TreeSet<>();
  private Instant clock;
  long late;
  long version;

  /** A reading, in the model's own terms. A null bound or set leaves nothing out. */
  record Question(
      Instant from, Instant to, Set<String> kinds, double least, double most, Combine rule) {
    Reading reading() {
      Reading reading = Reading.between(from, to).minWeight(least).maxWeight(most).combine(rule);
      return kinds == null ? reading : reading.kinds(kinds);
    }

    boolean passes(Event event) {
      boolean ofKind = kinds == null || event.kind().filter(kinds::contains).isPresent();
      return (from == null || !event.time().isBefore(from))
          && (to == null || event.time().isBefore(to))
          && (event.removes()
              ? ofKind || event.kind().isEmpty()
              : ofKind && event.weight() >= least && event.weight() <= most);
    }
  }

  EventModel(
      boolean directed,
      boolean weighted,
      Combine rule,
      int steps,
      boolean hasKinds,
      boolean hasRemovals) {
    this.directed = directed;
    this.weighted = weighted;
    this.rule = rule;
    this.steps = steps;
    this.hasKinds = hasKinds;
    this.hasRemovals = hasRemovals;
  }

  EventModel copy() {
    EventModel copy = new EventModel(directed, weighted, rule, steps, hasKinds, hasRemovals);
    copy.events.addAll(events);
    copy.lone.addAll(lone);
    copy.kinds.addAll(kinds);
    copy.clock = clock;
    copy.late = late;
    copy.version = version;
    return copy;
  }

  /** Returns an empty model. Seeds in a row go through every kind of store. */
  static EventModel of(int seed) {
    int[] windows = {4, 0, 11, 20};
    Combine rule = List.of(Combine.values()).get(seed % 5);
    return new EventModel(
        seed / 2 % 2 == 0,
        rule != Combine.LAST || seed % 10 == 0,
        rule,
        windows[seed % 4],
        seed % 3 != 2,
        seed % 7 != 1);
  }

  Options options() {
    Options options =
        Options.defaults().directed(directed).weighted(weighted).combine(rule).step(STEP);
    return steps == 0 ? options.windowOfAllTime() : options.window(STEP.multipliedBy(steps));
  }

  /**
   * Returns a batch of made-up updates, and applies it. Times tie often, and lie around the epoch.
   */
  Batch change(Random random, int updates) {
    Batch batch = new Batch();
    for (int i = 0; i < updates; i++) {
      int choice = random.nextInt(400);
      if (choice == 0) {
        Key vertex = anyKey(random);
        batch.removeVertex(vertex);
        lone.remove(vertex);
        events.removeIf(event -> event.source().equals(vertex) || event.target().equals(vertex));
      } else if (choice == 1) {
        Key vertex = anyKey(random);
        batch.addVertex(vertex);
        lone.add(vertex);
      } else {
        addEvent(batch, random, hasRemovals && choice < 50);
      }
    }
    if (clock != null && random.nextInt(60) == 0) {
      clock = clock.plusMillis(random.nextInt(random.nextInt(4) == 0 ? 30_000 : 2000));
      batch.advanceClock(clock);
    }
    events.removeIf(event -> event.time().isBefore(windowStart()));
    version++;
    return batch;
  }

  private void addEvent(Batch batch, Random random, boolean removes) {
    Event old =
        events.isEmpty() || random.nextInt(removes ? 5 : 2) == 0
            ? null
            : events.get(random.nextInt(events.size()));
    Key source = old != null ? old.source() : anyKey(random);
    Key target = old != null ? old.target() : anyKey(random);
    Instant time = clock == null ? Instant.ofEpochSecond(-20) : clock;
    if (removes && clock != null && random.nextInt(3) == 0) {
      Updates.of(batch).at(Times.NONE);
    } else {
      time =
          time.plusMillis(
              random.nextInt(5) == 0 ? -50L * random.nextInt(300) : 50L * (random.nextInt(3) / 2));
      batch.at(time);
    }
    String kind = hasKinds ? KINDS.get(random.nextInt(KINDS.size())) : "";
    batch.kind(kind);
    kinds.addAll(kind.isEmpty() ? List.of() : List.of(kind));
    double weight =
        weighted && !removes && random.nextInt(8) > 0 ? random.nextInt(-8, 80) / 4.0 : 1;
    var _ =
        removes
            ? batch.remove(source, target)
            : weight == 1 ? batch.add(source, target) : batch.add(source, target, weight);
    clock = clock == null || time.isAfter(clock) ? time : clock;
    if (time.isBefore(windowStart())) {
      late++;
    } else {
      events.add(
          new Event(
              removes,
              time,
              source,
              target,
              Optional.of(kind).filter(name -> !name.isEmpty()),
              rule == Combine.COUNT ? 1 : weight));
    }
  }

  /** A few keys are hubs, and the others come and go with the clock. */
  private Key anyKey(Random random) {
    int number =
        random.nextInt(4) == 0 ? random.nextInt(2) : (int) (version / 4) + random.nextInt(40);
    return number % 3 == 0 ? Key.of("v" + number) : Key.of(number);
  }

  private Instant windowStart() {
    return steps == 0 || clock == null
        ? Instant.MIN
        : clock.truncatedTo(ChronoUnit.SECONDS).minusSeconds(steps - 1);
  }

  Question whole() {
    return new Question(null, null, null, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, rule);
  }

  /** Returns any reading. One for a watch has no range, and may name kinds that are yet to come. */
  Question anyQuestion(Random random, boolean watched) {
    List<Instant> ends =
        events.isEmpty() || watched
            ? List.of()
            : random
                .ints(2, 0, events.size())
                .mapToObj(i -> events.get(i).time())
                .distinct()
                .sorted()
                .toList();
    List<String> known = watched && hasKinds ? KINDS.subList(1, KINDS.size()) : List.copyOf(kinds);
    return new Question(
        ends.isEmpty() || random.nextInt(3) == 0 ? null : ends.getFirst(),
        ends.size() < 2 || random.nextInt(3) == 0 ? null : ends.getLast(),
        known.isEmpty() || random.nextBoolean()
            ? null
            : Set.copyOf(random.ints(2, 0, known.size()).mapToObj(known::get).toList()),
        weighted && random.nextInt(4) == 0 ? 1 : Double.NEGATIVE_INFINITY,
        weighted && random.nextInt(4) == 0 ? 12 : Double.POSITIVE_INFINITY,
        random.nextBoolean() ? rule : List.of(Combine.values()).get(random.nextInt(5)));
  }

  /** Returns the events that pass, in the order in which they apply. */
  List<Event> events(Question question) {
    return events.stream()
        .filter(question::passes)
        .sorted(Comparator.comparing(Event::time))
        .toList();
  }

  /** Returns the weight of each edge. An undirected one is there both ways. */
  Map<List<Key>, Double> edges(Question question) {
    Map<List<Key>, List<Event>> shown = new HashMap<>();
    for (Event event : events(question)) {
      List<Key> edge = List.of(event.source(), event.target());
      for (List<Key> way : Set.copyOf(directed ? List.of(edge) : List.of(edge, edge.reversed()))) {
        List<Event> own = shown.computeIfAbsent(way, _ -> new ArrayList<>());
        var _ =
            event.removes()
                ? own.removeIf(old -> event.kind().isEmpty() || event.kind().equals(old.kind()))
                : own.add(event);
      }
    }
    shown.values().removeIf(List::isEmpty);
    return shown.entrySet().stream()
        .collect(
            Collectors.toMap(Map.Entry::getKey, edge -> combine(edge.getValue(), question.rule)));
  }

  private static double combine(List<Event> events, Combine rule) {
    DoubleStream weights = events.stream().mapToDouble(Event::weight);
    return switch (rule) {
      case LAST -> events.getLast().weight();
      case SUM -> weights.sum();
      case MIN -> weights.min().orElseThrow();
      case MAX -> weights.max().orElseThrow();
      case COUNT -> events.size();
    };
  }

  /** Returns each vertex with the sum of the weights of its out-edges. */
  Map<Key, Double> totals(Question question) {
    Map<Key, Double> totals = new HashMap<>();
    lone.forEach(vertex -> totals.put(vertex, 0.0));
    edges(question)
        .forEach(
            (edge, weight) -> {
              totals.merge(edge.getFirst(), weight, Double::sum);
              totals.putIfAbsent(edge.getLast(), 0.0);
            });
    totals.replaceAll((_, total) -> total + 0.0);
    return totals;
  }

  /** Returns the keys that the window names. */
  Set<Key> named() {
    return Stream.concat(
            lone.stream(),
            events.stream().flatMap(event -> Stream.of(event.source(), event.target())))
        .collect(Collectors.toSet());
  }

  Optional<Instant> clock() {
    return Optional.ofNullable(clock);
  }
}
