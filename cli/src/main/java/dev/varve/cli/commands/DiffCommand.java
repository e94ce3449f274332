package dev.varve.cli.commands;

import dev.varve.Snapshot;
import dev.varve.VarveReader;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.options.RangeOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.process.ExitStatus;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.formats.write.EdgeTable;
import dev.varve.server.tables.ViewGraph;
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
  @Mixin RangeOptions range = new RangeOptions();
  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public int run(Console console) {
    output.checkTable();
    output.checkVerbatim();
    try (VarveReader reader = VarveReader.open(store, budget.options())) {
      Combine rule = reader.status().combine();
      boolean forIngest = !notForIngest && !output.isForPeople(console);
      Snapshot from = range.of(reader.openSnapshot(older));
      Snapshot to = range.of(reader.openSnapshot(newer));
      if (forIngest && (rule.accumulates() || from.window().isPresent())) {
        throw new BadInputException(
            "the store sums, counts or keeps time, so ingest would take these changes for new events; bring a copy up to date with backup, or say --not-for-ingest to look at them");
      }
      // Only a removal lets a least weight rise, or a greatest fall.
      boolean removesFirst = forIngest && rule != Combine.LAST;
      Stores.warnOfEmptyKey(console, from, to);
      EdgeTable edges = new EdgeTable(true, from.weighted());
      output.table(
          console,
          edges.columns(output.keyType(new ViewGraph(from), new ViewGraph(to))),
          table ->
              from.diff(
                  to,
                  (source, target, weight) -> edges.row(table, true, source, target, weight),
                  (source, target, weight) -> {
                    if (removesFirst) {
                      from.weight(source, target)
                          .ifPresent(old -> edges.row(table, true, source, target, old));
                    }
                    edges.row(table, false, source, target, weight);
                  }));
    }
    return ExitStatus.DONE;
  }
}
