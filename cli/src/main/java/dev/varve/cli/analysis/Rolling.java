package dev.varve.cli.analysis;

import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The stretches of time of {@code --rolling}. The last ends with the range, and so may be shorter.
 */
public record Rolling(Instant from, Instant to, Duration length) {
  /**
   * Fills in the ends that are not given from what the view keeps, and refuses what its steps do
   * not allow.
   */
  public static Rolling of(
      View view, @Nullable Instant from, @Nullable Instant to, Duration length) {
    view.between(from, to).close();
    TimeWindow window = view.window().orElseThrow();
    Steps steps = Steps.of(window);
    if (!window.step().multipliedBy(length.dividedBy(window.step())).equals(length)) {
      throw new BadInputException(
          "--rolling takes a whole number of the store's steps of " + Times.text(window.step()));
    } else if (view.clock().isEmpty() && (from == null || to == null)) {
      return new Rolling(Instant.EPOCH, Instant.EPOCH, length);
    }
    long clock = view.clock().map(Times::of).orElse(Times.NONE);
    Instant end = to != null ? to : steps.start(steps.at(clock) + 1);
    return new Rolling(
        from != null
            ? from
            : window.length().isPresent()
                ? steps.start(steps.firstKept(clock))
                : view.start().orElse(end),
        end,
        length);
  }

  /** Visits each stretch of a view, with its start. */
  void forEach(View view, BiConsumer<Instant, View> visitor) {
    for (Instant start = from; start.isBefore(to); start = start.plus(length)) {
      try (View stretch =
          view.between(start, start.plus(length).isAfter(to) ? to : start.plus(length))) {
        visitor.accept(start, stretch);
      }
    }
  }
}
