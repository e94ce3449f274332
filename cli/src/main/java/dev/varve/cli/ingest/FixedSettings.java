package dev.varve.cli.ingest;

import dev.varve.Placement;
import dev.varve.Status;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/**
 * What a command asks of the settings that are fixed when a store is created. A dry run opens no
 * writer, and so refuses here what the writer would.
 */
public final class FixedSettings {
  private final boolean undirected;
  private final boolean weighted;
  private final @Nullable Combine combine;
  private final @Nullable String window;
  private final @Nullable Duration step;
  private final @Nullable Placement placement;

  /** Takes options whose values are each known to be well formed. */
  public FixedSettings(ParseResult given) {
    undirected = given.matchedOptionValue("--undirected", false);
    weighted = given.matchedOptionValue("--weighted", false);
    combine = given.matchedOptionValue("--combine", null);
    window = given.matchedOptionValue("--window", null);
    step = given.matchedOptionValue("--step", null);
    placement = given.matchedOptionValue("--placement", null);
  }

  /** Refuses settings that no store can have. */
  public void requirePossible() {
    if (step != null && window == null) {
      throw new BadInputException("a step is the grain of a window; give the window too");
    } else if (step != null && window != null) {
      var _ = new TimeWindow(length(window), step);
    }
  }

  /** Refuses settings that differ from those of a store that exists. */
  public void requireSame(Path store, Status status) {
    String fact = mismatch(status);
    if (fact != null) {
      throw new BadInputException(
          "%s %s, which was fixed when it was created; leave the option out or use a new store"
              .formatted(store, fact));
    }
  }

  private @Nullable String mismatch(Status store) {
    TimeWindow kept = store.window().orElse(null);
    if (undirected && store.directed()) {
      return "is directed";
    } else if (combine != null && combine != store.combine()) {
      return "combines weights by the rule " + store.combine();
    } else if (weighted && !store.weighted()) {
      return "is unweighted";
    } else if (kept == null && (window != null || step != null)) {
      return "has no window";
    } else if (kept != null && !fits(kept)) {
      return "has the window " + kept;
    } else if (placement != null && placement != store.placement()) {
      return "has the placement " + store.placement().name().toLowerCase(Locale.ROOT);
    }
    return null;
  }

  private boolean fits(TimeWindow kept) {
    return (window == null || length(window).equals(kept.length()))
        && (step == null || step.equals(kept.step()));
  }

  private static Optional<Duration> length(String window) {
    return window.equalsIgnoreCase("all")
        ? Optional.empty()
        : Optional.of(new Units.Period().convert(window));
  }
}
