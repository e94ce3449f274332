package dev.varve.cli.options;

import dev.varve.cli.output.Output;
import dev.varve.cli.output.Units;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How much of an algorithm's result is written, and where. */
public final class ResultOptions {
  @Option(
      names = "--top",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Write just the N greatest values (default: 10 on a terminal, else all).")
  public @Nullable Integer top;

  @Mixin public Output output = new Output();
}
