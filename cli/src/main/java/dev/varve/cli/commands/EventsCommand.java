package dev.varve.cli.commands;

import dev.varve.EventQuery;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.InputOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.Unused;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.server.tables.EventTable;
import dev.varve.server.tables.Readings;
import dev.varve.server.tables.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List events in the order in which they apply, as input for ingest.")
public final class EventsCommand extends StoreCommand {
  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "KEY",
      description =
          "Only the events from this vertex. Put -- before a key that starts with a dash.")
  @Nullable String key;

  @Option(names = "--in", description = "The events to the vertex instead.")
  boolean in;

  @Option(
      names = "--target",
      paramLabel = "KEY",
      description = "Only those to this other vertex; with --in, from it.")
  @Nullable String target;

  @Option(
      names = "--last",
      paramLabel = "N",
      converter = Units.Count.class,
      description = "Only the newest N.")
  @Nullable Integer last;

  @Option(
      names = "--for",
      paramLabel = "FILE",
      description = "For each row of a table with vertex and time, the --last N before that time.")
  @Nullable Path moments;

  @Option(
      names = "--time-unit",
      paramLabel = "U",
      description = "The unit of that table's times, as for ingest.")
  @Nullable String unit;

  @Option(
      names = "--time-format",
      paramLabel = "PATTERN",
      description = "Their pattern, as for ingest.")
  @Nullable String pattern;

  @Mixin Output output = new Output();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    Unused.refuse(spec, "in events, which lists each on its own", "--combine");
    if (moments != null) {
      InputOptions.refuseBoth(true, "--for", key != null, "a key");
      Unused.refuse(spec, "with --for", "--target");
    } else {
      Unused.refuse(spec, "without --for", "--time-unit", "--time-format");
    }
    if (moments == null && key == null) {
      Unused.refuse(spec, "without a vertex", "--in");
    }
    output.check();
    EventQuery query =
        EventTable.query(
            Optional.ofNullable(key).map(Key::of),
            in,
            Optional.ofNullable(target).map(Key::of),
            last == null ? Long.MAX_VALUE : last);
    try (VarveReader reader = reading.open(store)) {
      Readings typed = reading.given.typed(null);
      View view =
          Readings.narrow(
              reading.whole(reader, console),
              moments == null ? typed.reading() : typed.reading(typed.zone()));
      Table events =
          moments == null
              ? EventTable.of(view, query)
              : EventTable.ofEach(view, queries(moments, console));
      Stores.warnOfEmptyKey(console, view);
      output.table(console, events);
    }
  }

  private List<EventQuery> queries(Path file, Console console) {
    if (last == null) {
      throw new BadInputException("--for needs --last N: how many events each row gets");
    }
    ReadOptions options = EventTable.moments(reading.given.typed(null).zone(), unit, pattern);
    try (EdgeReader rows =
        file.toString().equals("-")
            ? EdgeReader.of(console.in(), "stdin", options)
            : EdgeReader.open(file, options)) {
      return EventTable.queries(rows, in, last, _ -> {});
    }
  }
}
