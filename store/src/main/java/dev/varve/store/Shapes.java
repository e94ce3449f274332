package dev.varve.store;

import static java.util.Objects.requireNonNullElse;

import dev.varve.chunkstore.Shape;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Steps;
import java.time.Duration;
import java.util.Optional;

/** Direction, weights and time, as the options of a store give them. */
public final class Shapes {
  private Shapes() {}

  static Shape forNewStore(Config config) {
    Combine rule = requireNonNullElse(config.combine, Combine.LAST);
    if (rule != Combine.LAST && Boolean.FALSE.equals(config.weighted)) {
      throw new BadInputException("a store that combines weights by " + rule + " is weighted");
    }
    return new Shape(
        requireNonNullElse(config.directed, true),
        rule != Combine.LAST || requireNonNullElse(config.weighted, false),
        rule,
        window(config).map(Steps::of).orElse(null));
  }

  /** Says what a store is, if the options ask for something else. */
  static Optional<String> mismatch(Shape shape, Config config) {
    if (config.directed != null && config.directed != shape.directed()) {
      return Optional.of(shape.directed() ? "is directed" : "is undirected");
    } else if (config.combine != null && config.combine != shape.combine()) {
      return Optional.of("combines weights by the rule " + shape.combine());
    } else if (config.weighted != null && config.weighted != shape.weighted()) {
      return Optional.of(shape.weighted() ? "is weighted" : "is unweighted");
    }
    TimeWindow window = shape.window().orElse(null);
    if (window == null) {
      return config.window == null && config.step == null
          ? Optional.empty()
          : Optional.of("has no window");
    }
    boolean fits =
        (config.window == null || config.window.equals(window.length().orElse(Config.ALL_TIME)))
            && (config.step == null || config.step.equals(window.step()));
    return fits ? Optional.empty() : Optional.of("has the window " + window);
  }

  /** Returns the window of a new store. */
  public static Optional<TimeWindow> window(Config config) {
    Duration length = config.window;
    Duration step = config.step;
    if (length == null) {
      if (step != null) {
        throw new BadInputException("a step is the grain of a window; give the window too");
      }
      return Optional.empty();
    } else if (length.equals(Config.ALL_TIME)) {
      return Optional.of(step == null ? TimeWindow.all() : TimeWindow.all(step));
    }
    return Optional.of(step == null ? TimeWindow.of(length) : TimeWindow.of(length, step));
  }
}
