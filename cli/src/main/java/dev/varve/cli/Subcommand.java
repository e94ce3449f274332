package dev.varve.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What all subcommands share. A failure is thrown, and {@link Main} reports it. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class Subcommand {
  @Option(names = "--verbose", order = 1000, description = "Show a stack trace on failure.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      order = 1001,
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Does the work and returns the exit status. */
  abstract int run(Console console) throws IOException;
}
