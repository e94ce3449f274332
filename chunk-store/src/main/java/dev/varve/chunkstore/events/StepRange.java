package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Shape;
import dev.varve.core.BadInputException;
import dev.varve.core.internal.Steps;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The steps from one up to another.
 *
 * @param kept the oldest step that has not expired
 */
public record StepRange(Steps steps, long kept, long from, long to) {
  /** Returns the window when the clock shows {@code time}, and refuses a store that has none. */
  public static StepRange kept(Shape shape, long time) {
    Steps steps = shape.steps();
    if (steps == null) {
      throw noTime();
    }
    return new StepRange(steps, steps.firstKept(time), steps.firstKept(time), Steps.FOR_EVER);
  }

  public static BadInputException noTime() {
    return new BadInputException(
        "the store keeps no time, so it has no ranges; create one with a window");
  }

  /** Returns the part of this from one time up to another, either of which may be open. */
  public StepRange between(@Nullable Instant start, @Nullable Instant end) {
    long first = start == null ? from : steps.startingAt(start);
    long after = end == null ? to : steps.startingAt(end);
    if (start != null && end != null && first >= after) {
      throw new BadInputException(
          "the range from " + start + " to " + end + " is empty; its end is not part of it");
    } else if (first < kept || after <= kept) {
      throw new BadInputException(
          "the events before "
              + steps.start(kept)
              + " have expired; start the range there or later");
    }
    return new StepRange(steps, kept, Math.max(from, first), Math.min(to, after));
  }
}
