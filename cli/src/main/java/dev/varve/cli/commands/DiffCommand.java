package dev.varve.cli.commands;

import dev.varve.Snapshot;
import dev.varve.VarveReader;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.options.RangeOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.process.ExitStatus;
import dev.varve.formats.write.EdgeTable;
import dev.varve.server.tables.ViewGraph;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Write the changes from one snapshot to another, as input for ingest.")
public final class DiffCommand extends StoreCommand {
  @Parameters(index = "1", paramLabel = "OLD", description = "A snapshot's name or version.")
  String older = "";

  @Parameters(index = "2", paramLabel = "NEW", description = "Another one.")
  String newer = "";

  @Mixin Output output = new Output();
  @Mixin RangeOptions range = new RangeOptions();
  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public int run(Console console) {
    output.checkTable();
    output.checkVerbatim();
    try (VarveReader reader = VarveReader.open(store, budget.options())) {
      Snapshot from = range.of(reader.openSnapshot(older));
      Snapshot to = range.of(reader.openSnapshot(newer));
      Stores.warnOfEmptyKey(console, from, to);
      EdgeTable edges = new EdgeTable(true, from.weighted());
      output.table(
          console,
          edges.columns(output.keyType(new ViewGraph(from), new ViewGraph(to))),
          table ->
              from.diff(
                  to,
                  (source, target, weight) -> edges.row(table, true, source, target, weight),
                  (source, target, weight) -> edges.row(table, false, source, target, weight)));
    }
    return ExitStatus.DONE;
  }
}
