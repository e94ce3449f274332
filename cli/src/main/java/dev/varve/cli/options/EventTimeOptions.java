package dev.varve.cli.options;

import dev.varve.core.BadInputException;
import dev.varve.formats.read.options.TimeOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where the times and kinds of rows come from, for a store that keeps time. */
public final class EventTimeOptions {
  @Option(
      names = "--time",
      paramLabel = "COLUMN|now",
      description = "Each row's time. With now, the clock also moves while no rows come.")
  @Nullable String column;

  @Option(
      names = "--time-unit",
      paramLabel = "d|h|m|s|ms|us|ns",
      description = "What numbers count since the Unix epoch (default: by their size).")
  @Nullable String unit;

  @Option(
      names = "--time-format",
      paramLabel = "PATTERN",
      description = "How times are written, such as 'dd/MM/yyyy HH:mm'.")
  @Nullable String pattern;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The zone of times that name none (default: UTC).")
  @Nullable String zone;

  @Option(
      names = "--kind",
      paramLabel = "COLUMN",
      description = "Each event's kind, by name or position.")
  @Nullable String kind;

  @Spec CommandSpec spec = CommandSpec.create();

  /** Refuses the options for reading times if no row's time is read. */
  public void checkNow() {
    if (options().isNow()) {
      Unused.refuse(spec, "with --time now", "--time-unit", "--time-format", "--time-zone");
    }
  }

  public TimeOptions options() {
    return TimeOptions.NONE.with(column, unit, pattern, zone).withKind(kind);
  }

  /** Refuses the options if the store has no use for them. */
  public void check(boolean keepsTime) {
    if (!keepsTime && !options().equals(TimeOptions.NONE)) {
      throw new BadInputException(
          (kind == null ? "the options for times need" : "--kind needs")
              + " a store that keeps time; create one with --window DURATION or --window all");
    }
  }
}
