package dev.varve.store.view;

import dev.varve.Timeline;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.BadInputException;
import dev.varve.core.internal.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Counts the events of a reading, by kind or by time. It refuses a store that keeps no time. */
final class EventCounts {

  /**
   * Each round length is so many times the one before, from a millisecond to a day, and then they
   * double.
   */
  private static final List<Integer> ROUND_FACTORS =
      List.of(5, 2, 5, 2, 5, 2, 5, 3, 2, 2, 5, 3, 2, 2, 3, 2, 2, 2);

  private EventCounts() {}

  static SortedMap<String, Long> byKind(Layers layers) {
    long[] counts = new long[layers.state().kinds().size() + 1];
    try (EventScan scan = layers.events().scanUnordered()) {
      for (EventCursor events = scan.cursor(); events.next(); ) {
        counts[events.kind()]++;
      }
    }
    SortedMap<String, Long> named = new TreeMap<>();
    IntStream.range(0, counts.length)
        .filter(kind -> counts[kind] > 0)
        .forEach(kind -> named.put(layers.state().kind(kind).orElse(""), counts[kind]));
    return Collections.unmodifiableSortedMap(named);
  }

  static Timeline timeline(Layers layers, int mostSteps) {
    if (mostSteps < 2) {
      throw new BadInputException("a timeline has at least 2 steps, not " + mostSteps);
    }
    Selection events = layers.events();
    // The layers know their first times and their counts, but those include removed vertices.
    long first =
        events.vertices().retired() == 0 ? events.firstTime() : Stretches.firstTime(events);
    long last = Math.min(events.filter().to() - 1, layers.state().clock());
    if (first == Times.NONE || first > last) {
      return new Timeline(Instant.EPOCH, Duration.ofSeconds(1), List.of());
    }
    long step = 1000;
    for (int i = 0; Math.floorDiv(last, step) - Math.floorDiv(first, step) >= mostSteps; i++) {
      step *= ROUND_FACTORS.get(Math.min(i, ROUND_FACTORS.size() - 1));
    }
    long start = Math.floorDiv(first, step) * step;
    long[] counts = count(events, start, step, (int) ((last - start) / step) + 1);
    return new Timeline(
        Times.instant(start),
        Duration.of(step, ChronoUnit.MICROS),
        LongStream.of(counts).boxed().toList());
  }

  private static long[] count(Selection events, long start, long step, int steps) {
    long[] counts = new long[steps];
    Filter filter = events.filter();
    if (events.vertices().retired() == 0
        && filter.passesAll()
        && !filter.hasStart()
        && filter.to() == Long.MAX_VALUE) {
      events.sources().forEach(source -> source.count(start, step, counts));
      return counts;
    }
    try (EventScan scan = events.scanUnordered()) {
      for (EventCursor event = scan.cursor(); event.next(); ) {
        counts[(int) ((event.time() - start) / step)]++;
      }
    }
    return counts;
  }
}
