package dev.varve.cli.options;

import dev.varve.server.tables.Readings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which events a command reads. */
public final class FilterOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Read only the events from this time on; --from=-24h counts back from the clock.")
  @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "Read only the events before this time.")
  @Nullable String to;

  @Option(
      names = "--kinds",
      paramLabel = "A,B",
      description = "Read only the events of these kinds.")
  List<String> kinds = new ArrayList<>();

  @Option(
      names = "--min-weight",
      paramLabel = "W",
      description = "Read only the events, or without time the edges, of at least this weight.")
  @Nullable String minWeight;

  @Option(
      names = "--max-weight",
      paramLabel = "W",
      description = "The same, of at most this weight.")
  @Nullable String maxWeight;

  /** Returns these options, with those of a reading that a command has elsewhere. */
  Readings with(@Nullable String combine, @Nullable String zone, @Nullable String rolling) {
    return new Readings(
        name ->
            Optional.ofNullable(
                switch (name) {
                  case "from" -> from;
                  case "to" -> to;
                  case "kinds" -> kinds.isEmpty() ? null : String.join(",", kinds);
                  case "min-weight" -> minWeight;
                  case "max-weight" -> maxWeight;
                  case "combine" -> combine;
                  case "time-zone" -> zone;
                  case "rolling" -> rolling;
                  default -> throw new IllegalArgumentException(name);
                }),
        "--");
  }
}
