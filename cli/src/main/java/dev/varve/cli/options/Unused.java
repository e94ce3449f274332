package dev.varve.cli.options;

import dev.varve.core.BadInputException;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Refuses options that would have no effect. */
public final class Unused {
  private Unused() {}

  /** Returns the long names of the options that the user gave to a command or a mixin. */
  static List<String> given(CommandSpec spec) {
    return spec.options().stream()
        .filter(option -> !option.originalStringValues().isEmpty())
        .map(OptionSpec::longestName)
        .toList();
  }

  /** Refuses the first of these that was given, with words such as "without --run". */
  public static void refuse(CommandSpec spec, String when, String... names) {
    refuse(given(spec).stream().filter(List.of(names)::contains).toList(), when);
  }

  static void refuse(List<String> given, String when) {
    if (!given.isEmpty()) {
      throw new BadInputException(given.getFirst() + " has no use " + when);
    }
  }
}
