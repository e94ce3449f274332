package dev.varve.cli;

import dev.varve.cli.commands.Subcommand;
import dev.varve.cli.output.Console;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print the completion script for bash and zsh.")
final class CompletionCommand extends Subcommand {
  @Override
  public void run(Console console) {
    console.println(AutoComplete.bash("varve", Main.parser("")));
  }
}
