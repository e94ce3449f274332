package dev.varve.core.internal;

import dev.varve.core.TimeWindow;
import java.time.Duration;

/**
 * When the events of a store expire. Time is cut into steps from the epoch on, and the window is
 * the newest steps, up to the one that the clock is in.
 *
 * @param micros the length of a step
 * @param count the steps of the window, or 0 if nothing expires
 */
public record Steps(long micros, long count) {
  public static Steps of(TimeWindow window) {
    return new Steps(
        window.step().toMillis() * 1000,
        window.length().map(length -> length.dividedBy(window.step())).orElse(0L));
  }

  public TimeWindow window() {
    Duration step = Duration.ofMillis(micros / 1000);
    return count == 0 ? TimeWindow.all(step) : TimeWindow.of(step.multipliedBy(count), step);
  }

  /** Returns the length of the window, which is beyond all times if nothing expires. */
  public long length() {
    return count == 0 ? Long.MAX_VALUE / 4 : micros * count;
  }

  /** Returns the start of the step that a time is in. */
  public long floor(long time) {
    return Math.floorDiv(time, micros) * micros;
  }

  /** Returns the oldest time that has not expired at a clock, or {@link Times#NONE} if none has. */
  public long windowStart(long clock) {
    return clock == Times.NONE || count == 0 ? Times.NONE : floor(clock) - (count - 1) * micros;
  }

  /** Returns how far an event may be ahead of the machine's time: a twentieth of the window. */
  public long mostAhead() {
    return Math.clamp(length() / 20, Times.PER_SECOND, Times.MOST_AHEAD);
  }

  /** Tells whether an event at one time has expired when the clock shows another. */
  public boolean hasExpired(long event, long clock) {
    return event < windowStart(clock);
  }
}
