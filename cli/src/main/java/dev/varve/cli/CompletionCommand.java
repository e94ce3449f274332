package dev.varve.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(description = "Print the completion script for bash and zsh.")
final class CompletionCommand extends Subcommand {
  @Override
  int run(Console console) {
    console.println(AutoComplete.bash("varve", Main.parser("")));
    return Main.DONE;
  }
}
