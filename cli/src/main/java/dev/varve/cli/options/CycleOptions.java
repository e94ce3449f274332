package dev.varve.cli.options;

import dev.varve.CycleQuery;
import dev.varve.cli.output.Units;
import dev.varve.core.Key;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which cycles are wanted, beside their length. */
public final class CycleOptions {
  @Option(
      names = "--within",
      paramLabel = "DURATION",
      converter = Units.Period.class,
      description = "Only the cycles whose last event is at most this long after the first.")
  @Nullable Duration within;

  @Option(
      names = "--through",
      paramLabel = "KEY",
      description = "Only the cycles that have this vertex.")
  @Nullable String through;

  public CycleQuery query(int hops, boolean ties) {
    return new CycleQuery(
        hops, Optional.ofNullable(within), Optional.ofNullable(through).map(Key::of), ties);
  }
}
