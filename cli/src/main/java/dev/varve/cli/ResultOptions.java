package dev.varve.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How much of an algorithm's result is written, and after how many trials. */
final class ResultOptions {
  @Option(
      names = "--top",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Write just the N greatest values (default: 10 on a terminal, else all).")
  @Nullable Integer top;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Run N trials, whose times go to --stats.")
  int repeat = 1;

  @Mixin Output output = new Output();
}
