package dev.varve.cli.options;

import dev.varve.Options;
import dev.varve.cli.output.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How much of the machine a command may use. */
public final class BudgetOptions {
  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The memory budget, such as 512m or 2g (default: half the machine's).")
  @Nullable Long memory;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "The most threads for one job (default: one for each processor).")
  @Nullable Integer threads;

  public Options options() {
    Options options = Options.defaults();
    options = memory == null ? options : options.memory(memory);
    return threads == null ? options : options.threads(threads);
  }
}
