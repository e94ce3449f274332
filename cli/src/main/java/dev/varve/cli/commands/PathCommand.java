package dev.varve.cli.commands;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.cli.options.VersionOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.process.ExitStatus;
import dev.varve.core.Key;
import dev.varve.formats.Printable;
import dev.varve.formats.write.Column;
import dev.varve.query.Result;
import dev.varve.query.algorithms.ShortestPath;
import dev.varve.query.catalog.Catalog;
import dev.varve.server.tables.ResultTable;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "List the vertices of a shortest path along out-edges.")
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

  @Mixin Output output = new Output();
  @Mixin VersionOptions reading = new VersionOptions();

  @Override
  public int run(Console console) {
    reading.given.typed(null).checkRule(Catalog.PATH, useWeights);
    output.checkTable();
    output.checkVerbatim();
    try (VarveReader reader = reading.open(store);
        Result path = find(reading.view(reader, console))) {
      Catalog.PATH.notes(path.summary(), "--use-weights").forEach(console::tell);
      output.table(
          console,
          List.of(
              new Column("vertex", ResultTable.keyType(path, output.format())),
              new Column("distance", Column.Type.NUMBER)),
          table -> path.forEach(step -> ResultTable.cells(step, table).endRow()));
      if (path.size() == 0) {
        console.tell(
            "there is no path from " + Printable.quote(from) + " to " + Printable.quote(to));
      }
    }
    return ExitStatus.DONE;
  }

  private Result find(View view) {
    Catalog.PATH.requireWeights(useWeights, view.weighted());
    ShortestPath search = new ShortestPath(Key.of(from), Key.of(to));
    return view.run(useWeights ? search.usingWeights() : search);
  }
}
