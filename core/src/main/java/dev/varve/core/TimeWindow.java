package dev.varve.core;

import dev.varve.core.internal.Times;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How a store keeps time. Steps are the intervals of one length from the Unix epoch on, and the
 * graph is the events of the last few, up to the one that the store's clock is in.
 *
 * @param length how long events count, which is a whole number of steps; nothing if they never
 *     expire
 * @param step the grain of time, which is a whole number of milliseconds
 */
public record TimeWindow(Optional<Duration> length, Duration step) {
  private static final List<Duration> USUAL_STEPS =
      List.of(
          Duration.ofDays(1), Duration.ofHours(1), Duration.ofMinutes(1), Duration.ofSeconds(1));

  /** A window of fewer steps loses too much of itself at once. */
  private static final int LEAST_USUAL_STEPS = 10;

  private static final Duration LONGEST = Duration.ofDays(3_650_000);

  /** Refuses a step that does not divide the length. */
  public TimeWindow {
    requireWhole("step", step);
    length.ifPresent(whole -> requireWhole("window", whole));
    if (length.isPresent() && !divides(step, length.get())) {
      throw new BadInputException(
          "the step of "
              + Times.text(step)
              + " does not divide the window of "
              + Times.text(length.get()));
    }
  }

  /**
   * Returns a window with the largest step of a day, an hour, a minute and a second that it has ten
   * or more of.
   */
  public static TimeWindow of(Duration length) {
    requireWhole("window", length);
    return of(
        length,
        USUAL_STEPS.stream()
            .filter(step -> divides(step, length) && length.dividedBy(step) >= LEAST_USUAL_STEPS)
            .findFirst()
            .orElse(USUAL_STEPS.getLast()));
  }

  /** Returns a window with its own step. */
  public static TimeWindow of(Duration length, Duration step) {
    return new TimeWindow(Optional.of(length), step);
  }

  /** Returns the window in which nothing expires, with steps of a day. */
  public static TimeWindow all() {
    return all(USUAL_STEPS.getFirst());
  }

  /** Returns the window in which nothing expires. */
  public static TimeWindow all(Duration step) {
    return new TimeWindow(Optional.empty(), step);
  }

  /** Returns words such as {@code 1h in steps of 1m}. */
  @Override
  public String toString() {
    return length.map(Times::text).orElse("all") + " in steps of " + Times.text(step);
  }

  private static boolean divides(Duration step, Duration length) {
    return length.toMillis() % step.toMillis() == 0;
  }

  private static void requireWhole(String what, Duration duration) {
    if (!duration.isPositive()
        || duration.compareTo(LONGEST) > 0
        || !duration.equals(Duration.ofMillis(duration.toMillis()))) {
      throw new BadInputException(
          "a "
              + what
              + " is a whole number of milliseconds, from 1 to 10,000 years' worth, and not "
              + duration);
    }
  }
}
