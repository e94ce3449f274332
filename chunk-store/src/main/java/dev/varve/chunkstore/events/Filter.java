package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Shape;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.NotFoundException;
import dev.varve.core.Reading;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Reading} of one version, in the store's own terms.
 *
 * @param from the range of time, which starts no earlier than the window
 * @param hasStart whether a reading has named that start
 * @param kinds the numbers of the kinds that pass, unless all do
 * @param least the bounds on the weight
 */
public record Filter(
    long from,
    boolean hasStart,
    long to,
    @Nullable BitSet kinds,
    double least,
    double most,
    Combine rule) {
  /** Returns the one that passes the whole window. */
  public static Filter of(Shape shape, EventState state) {
    return new Filter(
        shape.windowStart(state.clock()),
        false,
        Long.MAX_VALUE,
        null,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        shape.combine());
  }

  /**
   * Returns what passes both this and a reading, or refuses a reading that the store cannot answer.
   */
  public Filter and(Reading reading, Shape shape, EventState state) {
    Combine next = reading.combine().orElse(rule);
    Steps steps = shape.steps();
    if (steps == null && (reading.hasRange() || reading.onlyKinds().isPresent() || next != rule)) {
      throw noTime(
          reading.hasRange()
              ? "ranges"
              : next != rule ? "events to combine in another way" : "kinds");
    } else if (!shape.weighted()
        && (reading.minWeight() > Double.NEGATIVE_INFINITY
            || reading.maxWeight() < Double.POSITIVE_INFINITY)) {
      throw new BadInputException("the store has no weights to set bounds on");
    }
    BitSet passing = reading.onlyKinds().map(names -> numbers(names, state)).orElse(kinds);
    if (kinds != null && passing != null) {
      passing.and(kinds);
    }
    // An event of a store that counts may stand for several, but each of those weighs 1.
    boolean eachWeighsOne = steps != null && shape.combine() == Combine.COUNT;
    boolean none = eachWeighsOne && (reading.minWeight() > 1 || reading.maxWeight() < 1);
    Filter bounded =
        new Filter(
            from,
            hasStart || reading.from().isPresent(),
            to,
            passing,
            none
                ? Double.POSITIVE_INFINITY
                : eachWeighsOne ? least : Math.max(least, reading.minWeight()),
            eachWeighsOne ? most : Math.min(most, reading.maxWeight()),
            next);
    return steps == null || !reading.hasRange()
        ? bounded
        : bounded.within(reading, steps, state.clock());
  }

  public static BadInputException noTime(String what) {
    return new BadInputException(
        "the store keeps no time, so it has no " + what + "; create one with a window");
  }

  /** Returns the same with another range. */
  public Filter between(long start, long end) {
    return new Filter(start, hasStart, end, kinds, least, most, rule);
  }

  /** Tells whether an event of the range passes. A removal without a kind concerns all kinds. */
  public boolean passes(boolean removes, int kind, double weight) {
    boolean ofKind = kinds == null || kinds.get(kind);
    return removes ? ofKind || kind == 0 : ofKind && passes(weight);
  }

  /**
   * Returns the weight that the rule sees. In a store that counts, one event may stand for several.
   */
  public double weigh(double stored, Shape store) {
    return (store.combine() == Combine.COUNT ? rule.accumulates() : rule != Combine.COUNT)
        ? stored
        : 1;
  }

  public boolean passes(double weight) {
    return weight >= least && weight <= most;
  }

  /** Tells whether every event of the range passes. */
  public boolean passesAll() {
    return kinds == null && least == Double.NEGATIVE_INFINITY && most == Double.POSITIVE_INFINITY;
  }

  private Filter within(Reading reading, Steps steps, long clock) {
    long kept = steps.windowStart(clock);
    long start = reading.from().map(bound -> time(bound, clock)).orElse(from);
    long end = reading.to().map(bound -> time(bound, clock)).orElse(to);
    // The window is up to a step shorter than its name, and yet is what "the last day" means there.
    if (reading.from().orElse(null) instanceof Reading.Bound.Ago
        && clock - start <= steps.length()) {
      start = Math.max(start, kept);
    }
    if (reading.from().isPresent()
        && reading.to().isPresent()
        && start >= end
        && clock != Times.NONE) {
      throw new BadInputException(
          "the range from %s to %s is empty; its end is not part of it"
              .formatted(Times.instant(start), Times.instant(end)));
    } else if (start < kept || end <= kept) {
      throw new BadInputException(
          "the events before "
              + Times.instant(kept)
              + " have expired; start the range there or later");
    }
    return between(Math.max(from, start), Math.min(to, end));
  }

  private static long time(Reading.Bound bound, long clock) {
    return switch (bound) {
      case Reading.Bound.At(Instant time) -> Times.of(time);
      case Reading.Bound.Ago(Duration duration) ->
          clock == Times.NONE
              ? 0
              : clock - Math.clamp(TimeUnit.MICROSECONDS.convert(duration), -Times.END, Times.END);
    };
  }

  private static BitSet numbers(Set<String> names, EventState state) {
    BitSet numbers = new BitSet();
    for (String name : names) {
      int place = state.kinds().indexOf(name);
      if (place < 0) {
        List<String> some = state.kinds().stream().limit(10).toList();
        throw new NotFoundException(
            "the store has never had an event of the kind '%s'; %s"
                .formatted(
                    name,
                    some.isEmpty()
                        ? "it has no kinds"
                        : "its kinds include " + String.join(", ", some)));
      }
      numbers.set(place + 1);
    }
    return numbers;
  }
}
