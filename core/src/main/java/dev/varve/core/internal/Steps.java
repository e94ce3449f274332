package dev.varve.core.internal;

import dev.varve.core.BadInputException;
import dev.varve.core.TimeWindow;
import java.time.Duration;
import java.time.Instant;

/**
 * A {@link TimeWindow} in numbers. Step k starts k steps after the Unix epoch.
 *
 * @param micros the length of a step
 * @param count how many steps the window has, or 0 if nothing expires
 */
public record Steps(long micros, long count) {
  /** Is before every step. */
  public static final long NONE = Long.MIN_VALUE;

  /**
   * The step of a vertex that was added by itself. It is after every other, and exact in a double.
   */
  public static final long FOR_EVER = 1L << 60;

  public static Steps of(TimeWindow window) {
    return new Steps(
        window.step().toMillis() * 1000,
        window.length().map(length -> length.dividedBy(window.step())).orElse(0L));
  }

  public TimeWindow window() {
    Duration step = Duration.ofMillis(micros / 1000);
    return count == 0 ? TimeWindow.all(step) : TimeWindow.of(step.multipliedBy(count), step);
  }

  /** Returns the step that a time is in. */
  public long at(long time) {
    return time == Times.NONE ? NONE : Math.floorDiv(time, micros);
  }

  public Instant start(long step) {
    return Times.instant(step * micros);
  }

  /** Returns the oldest step that has not expired when the clock shows {@code time}. */
  public long firstKept(long time) {
    return time == Times.NONE || count == 0 ? NONE : at(time) - count + 1;
  }

  /** Returns the step that starts at a time, and refuses any other time. */
  public long startingAt(Instant time) {
    long step = at(Times.of(time));
    if (!start(step).equals(time)) {
      throw new BadInputException(
          "%s is not at the edge of a step of %s; the nearest are %s and %s"
              .formatted(time, Times.text(window().step()), start(step), start(step + 1)));
    }
    return step;
  }

  /** Returns how far an event may be ahead of the machine's time: a twentieth of the window. */
  public long mostAhead() {
    return count == 0
        ? Times.MOST_AHEAD
        : Math.clamp(micros * count / 20, Times.PER_SECOND, Times.MOST_AHEAD);
  }

  /** Tells whether an event at one time has expired when the clock shows another. */
  public boolean hasExpired(long event, long clock) {
    return at(event) < firstKept(clock);
  }
}
