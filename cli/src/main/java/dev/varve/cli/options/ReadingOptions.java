package dev.varve.cli.options;

import dev.varve.core.Reading;
import dev.varve.server.tables.Readings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The reading of a command that only reads. */
public final class ReadingOptions {
  @Mixin FilterOptions filter = new FilterOptions();

  @Option(
      names = "--combine",
      paramLabel = "RULE",
      description = "Combine the events by last, sum, min, max or count, not by the store's rule.")
  @Nullable String combine;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The zone of times that name none, and of days and months (default: UTC).")
  @Nullable String zone;

  public Readings typed(@Nullable String rolling) {
    return filter.with(combine, zone, rolling);
  }

  public Reading reading() {
    return typed(null).reading();
  }
}
