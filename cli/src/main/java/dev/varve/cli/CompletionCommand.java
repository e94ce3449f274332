package dev.varve.cli;

import dev.varve.cli.commands.Subcommand;
import dev.varve.cli.output.Console;
import dev.varve.cli.process.ExitStatus;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print the completion script for bash and zsh.")
final class CompletionCommand extends Subcommand {
  @Override
  public int run(Console console) {
    console.println(AutoComplete.bash("varve", Main.parser("")));
    return ExitStatus.DONE;
  }
}
