package dev.varve.cli.commands;

import dev.varve.Snapshot;
import dev.varve.VarveReader;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.options.ReadingOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.server.tables.DiffTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write the changes from one snapshot to another, as input for ingest.")
public final class DiffCommand extends StoreCommand {
  @Parameters(index = "1", paramLabel = "OLD", description = "A snapshot's name or version.")
  String older = "";

  @Parameters(index = "2", paramLabel = "NEW", description = "Another one.")
  String newer = "";

  @Option(
      names = "--not-for-ingest",
      description = "Write the changes of a store that sums, counts or keeps time, to look at.")
  boolean notForIngest;

  @Mixin Output output = new Output();
  @Mixin ReadingOptions given = new ReadingOptions();
  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public void run(Console console) {
    output.check();
    try (VarveReader reader = VarveReader.open(store, budget.options())) {
      boolean forIngest = !notForIngest && !output.isForPeople(console);
      Snapshot from = reader.openSnapshot(older);
      Snapshot to = reader.openSnapshot(newer);
      try (DiffTable changes =
          new DiffTable(
              from,
              to,
              given.reading(),
              reader.status().combine(),
              forIngest,
              "--not-for-ingest")) {
        Stores.warnOfEmptyKey(console, from, to);
        output.table(console, changes);
      }
    }
  }
}
