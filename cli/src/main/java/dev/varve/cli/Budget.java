package dev.varve.cli;

import dev.varve.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How much of the machine a command may use. */
final class Budget {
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

  Options options() {
    Options options = Options.defaults();
    options = memory == null ? options : options.memory(memory);
    return threads == null ? options : options.threads(threads);
  }
}
