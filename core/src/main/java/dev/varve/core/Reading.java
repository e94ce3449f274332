package dev.varve.core;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A way to read a store as a graph: a range of time, a filter and a rule for weights. The graph has
 * an edge wherever an event passes, and the rule combines those events' weights. Each method
 * returns a changed copy.
 *
 * <p>A store without time has no events, so there only the bounds on the weight apply, to its
 * edges.
 */
public final class Reading {
  private static final Reading ALL =
      new Reading(null, null, null, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, null);

  /** An end of a range. */
  public sealed interface Bound {
    /** A fixed time. */
    record At(Instant time) implements Bound {}

    /** So long before the clock of the version that is read. */
    record Ago(Duration duration) implements Bound {}
  }

  private final @Nullable Bound from;
  private final @Nullable Bound to;
  private final @Nullable Set<String> kinds;
  private final double minWeight;
  private final double maxWeight;
  private final @Nullable Combine combine;

  private Reading(
      @Nullable Bound from,
      @Nullable Bound to,
      @Nullable Set<String> kinds,
      double minWeight,
      double maxWeight,
      @Nullable Combine combine) {
    if (!(minWeight <= maxWeight)) {
      throw new BadInputException(
          "no weight is at least " + minWeight + " and at most " + maxWeight);
    }
    this.from = from;
    this.to = to;
    this.kinds = kinds;
    this.minWeight = minWeight;
    this.maxWeight = maxWeight;
    this.combine = combine;
  }

  /** Returns the reading of the whole window, with no filter and the store's rule. */
  public static Reading all() {
    return ALL;
  }

  /** Returns the reading of the events from one time up to another. Null leaves that end open. */
  public static Reading between(@Nullable Instant from, @Nullable Instant to) {
    Reading since = from == null ? ALL : ALL.from(from);
    return to == null ? since : since.to(to);
  }

  /** Reads only the events from this time on. */
  public Reading from(Instant time) {
    return from(new Bound.At(time));
  }

  /** Reads only the events from this bound on. */
  public Reading from(Bound start) {
    return new Reading(start, to, kinds, minWeight, maxWeight, combine);
  }

  /** Reads only the events before this time. */
  public Reading to(Instant time) {
    return to(new Bound.At(time));
  }

  /** Reads only the events before this bound. */
  public Reading to(Bound end) {
    return new Reading(from, end, kinds, minWeight, maxWeight, combine);
  }

  /** Reads only the events from so long before the clock on. */
  public Reading last(Duration duration) {
    return from(new Bound.Ago(duration));
  }

  /** Reads only the events of these kinds. A view refuses a kind that its store has never had. */
  public Reading kinds(String... names) {
    return kinds(List.of(names));
  }

  /** Does the same. */
  public Reading kinds(Collection<String> names) {
    return new Reading(from, to, Set.copyOf(names), minWeight, maxWeight, combine);
  }

  /** Reads only the events with at least this weight. */
  public Reading minWeight(double weight) {
    return new Reading(from, to, kinds, weight, maxWeight, combine);
  }

  /** Reads only the events with at most this weight. */
  public Reading maxWeight(double weight) {
    return new Reading(from, to, kinds, minWeight, weight, combine);
  }

  /**
   * Combines the weights by this rule, and not by the store's. Without a weight an event weighs 1.
   */
  public Reading combine(Combine rule) {
    return new Reading(from, to, kinds, minWeight, maxWeight, rule);
  }

  /** Returns the start of the range, unless that is open. */
  public Optional<Bound> from() {
    return Optional.ofNullable(from);
  }

  /** Returns the end of the range, unless that is open. */
  public Optional<Bound> to() {
    return Optional.ofNullable(to);
  }

  /** Returns the kinds that pass, unless all do. */
  public Optional<Set<String>> onlyKinds() {
    return Optional.ofNullable(kinds);
  }

  /** Returns the least weight that passes. */
  public double minWeight() {
    return minWeight;
  }

  /** Returns the greatest weight that passes. */
  public double maxWeight() {
    return maxWeight;
  }

  /** Returns the rule, unless it is the store's. */
  public Optional<Combine> combine() {
    return Optional.ofNullable(combine);
  }

  /** Tells whether it has a start or an end. */
  public boolean hasRange() {
    return from != null || to != null;
  }
}
