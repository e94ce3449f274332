package dev.varve.cli.commands;

import dev.varve.Event;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.Unused;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.core.Key;
import dev.varve.formats.Printable;
import dev.varve.formats.write.Heading;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Earliest;
import dev.varve.query.algorithms.ShortestPath;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.tables.EventTable;
import dev.varve.server.tables.ResultTable;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List a shortest path along out-edges, or the earliest path in time.")
public final class PathCommand extends StoreCommand {
  @Parameters(
      index = "1",
      paramLabel = "FROM",
      description = "Where it starts. Put -- before a key that starts with a dash.")
  String from = "";

  @Parameters(index = "2", paramLabel = "TO", description = "Where it ends.")
  String to = "";

  @Option(
      names = "--use-weights",
      description = "Find the least total weight, and not the fewest edges.")
  boolean useWeights;

  @Option(
      names = "--in-time",
      description = "List the events of a path whose times rise, and that arrives earliest.")
  boolean inTime;

  @Option(names = "--hops", paramLabel = "N", description = "The most events of a path in time.")
  int hops = Integer.MAX_VALUE;

  @Option(
      names = "--ties",
      description = "Let an event of a path in time be at the time of the one before.")
  boolean ties;

  @Mixin Output output = new Output();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public void run(Console console) {
    output.check();
    if (!(inTime ? printEvents(console) : printVertices(console))) {
      console.tell(
          "there is no path "
              + (inTime ? "in time " : "")
              + "from "
              + Printable.quote(from)
              + " to "
              + Printable.quote(to));
    }
  }

  /** Tells whether there is a path. */
  private boolean printEvents(Console console) {
    Unused.refuse(
        spec, "with --in-time, which finds the earliest arrival", "--use-weights", "--combine");
    try (VarveReader reader = reading.open(store)) {
      View view = reading.view(reader, console);
      List<Event> path = view.pathInTime(new Earliest(Key.of(from), hops, ties), Key.of(to));
      output.table(console, EventTable.of(view, path));
      return !path.isEmpty() || from.equals(to);
    }
  }

  private boolean printVertices(Console console) {
    Unused.refuse(spec, "without --in-time", "--hops", "--ties");
    reading.given.typed(null).checkRule(Catalog.PATH, useWeights);
    try (VarveReader reader = reading.open(store);
        Result path = find(reading.view(reader, console))) {
      Catalog.PATH.notes(path.summary(), "--use-weights").forEach(console::tell);
      output.table(
          console,
          List.of(
              new Heading("vertex", ResultTable.keyType(path, output.format())),
              new Heading("distance", Heading.Type.NUMBER)),
          table -> path.forEach(step -> ResultTable.cells(step, table).endRow()));
      return path.size() > 0;
    }
  }

  private Result find(View view) {
    Catalog.PATH.requireWeights(useWeights, view.weighted());
    ShortestPath search = new ShortestPath(Key.of(from), Key.of(to));
    return view.run(useWeights ? search.usingWeights() : search);
  }
}
