package dev.varve.cli.commands;

import dev.varve.SnapshotInfo;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.options.Unused;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "List the snapshots that a store keeps, or drop one.")
public final class SnapshotsCommand extends StoreCommand {
  private static final List<Heading> COLUMNS =
      List.of(
          new Heading("name", Heading.Type.TEXT),
          new Heading("version", Heading.Type.INTEGER),
          new Heading("time", Heading.Type.TEXT),
          new Heading("vertices", Heading.Type.INTEGER),
          new Heading("edges", Heading.Type.INTEGER),
          new Heading("runs", Heading.Type.INTEGER));

  @Option(
      names = "--drop",
      paramLabel = "NAME",
      description = "Drop a named snapshot, and give its space back.")
  @Nullable String drop;

  @Mixin Output output = new Output();
  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public void run(Console console) {
    if (drop != null) {
      Unused.refuse(spec, "with --drop", "--output", "--output-format", "--verbatim");
      try (Varve varve = Stores.openExisting(store, budget.options())) {
        varve.dropSnapshot(drop);
      }
      console.tell("dropped the snapshot '" + drop + "'");
      return;
    }
    output.check();
    try (VarveReader reader = VarveReader.open(store, budget.options())) {
      List<SnapshotInfo> snapshots = reader.snapshots();
      output.table(console, COLUMNS, table -> snapshots.forEach(each -> write(each, table)));
    }
  }

  private static void write(SnapshotInfo snapshot, TableWriter table) {
    table.text(snapshot.name().orElse(""));
    table.integer(snapshot.version());
    table.word(snapshot.time().truncatedTo(ChronoUnit.SECONDS).toString());
    table.integer(snapshot.vertices());
    table.integer(snapshot.edges());
    table.integer(snapshot.runs());
    table.endRow();
  }
}
