package dev.varve.cli.commands;

import dev.varve.cli.output.Console;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What all subcommands share. A failure is thrown, and the main class reports it. */
@Command(sortOptions = false, abbreviateSynopsis = true)
public abstract class Subcommand {
  @Spec CommandSpec spec = CommandSpec.create();

  @Option(names = "--verbose", order = 1000, description = "Show a stack trace on failure.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      order = 1001,
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public abstract void run(Console console) throws IOException;
}
