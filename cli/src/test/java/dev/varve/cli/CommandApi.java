package dev.varve.cli;

import dev.varve.core.BadInputException;
import dev.varve.formats.read.options.Format;
import java.util.Locale;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** What the command promises: its subcommands, what they take, and the words that they know. */
final class CommandApi {
  private CommandApi() {}

  static Promises describe() {
    CommandSpec root = Main.parser("").getCommandSpec();
    Promises promises = describe(root);
    OptionSpec format = root.subcommands().get("ingest").getCommandSpec().findOption("--format");
    for (String word : String.join(" ", format.description()).split("\\W+", -1)) {
      if (namesAFormat(word)) {
        promises.offer("varve ingest", "--format " + word);
      }
    }
    return promises;
  }

  private static boolean namesAFormat(String word) {
    try {
      var _ = Format.named(word);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  static Promises describe(CommandSpec root) {
    Promises promises = new Promises();
    add(promises, root);
    return promises;
  }

  private static void add(Promises promises, CommandSpec command) {
    String subject = command.qualifiedName();
    promises.offer(subject, "is a command");
    for (OptionSpec option : command.options()) {
      for (String name : option.hidden() ? new String[0] : option.names()) {
        add(promises, subject, name, option);
      }
    }
    for (PositionalParamSpec argument : command.positionalParameters()) {
      add(promises, subject, "argument " + (argument.index().min() + 1), argument);
    }
    command.subcommands().values().forEach(below -> add(promises, below.getCommandSpec()));
  }

  private static void add(Promises promises, String subject, String name, ArgSpec argument) {
    if (!argument.isOption() || argument.arity().min() == 0) {
      promises.offer(subject, name);
    }
    if (argument.isOption() && argument.arity().max() > 0) {
      promises.offer(subject, name + " VALUE");
    }
    if (argument.isMultiValue()) {
      promises.offer(subject, name + " may be repeated");
    }
    if (argument.completionCandidates() != null) {
      for (String word : argument.completionCandidates()) {
        promises.offer(subject, name + " " + word.toLowerCase(Locale.ROOT));
      }
    }
    if (argument.required()) {
      promises.demand(subject, name);
    }
  }
}
