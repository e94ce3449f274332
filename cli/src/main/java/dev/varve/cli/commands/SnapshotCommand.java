package dev.varve.cli.commands;

import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.options.StatsOption;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.cli.output.Units;
import dev.varve.core.Order;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Compact everything committed into chunks.")
public final class SnapshotCommand extends StoreCommand {
  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Keep the snapshot under this name until it is dropped.")
  @Nullable String name;

  @Option(names = "--full", description = "Merge all runs into one.")
  boolean full;

  @Option(
      names = "--order",
      paramLabel = "ORDER",
      description = "auto, none, degree, locality, bfs or ioe.")
  @Nullable Order order;

  @Option(
      names = "--compress",
      negatable = true,
      description = "Write compressed runs from now on, or stop doing so.")
  @Nullable Boolean compress;

  @Mixin StatsOption stats = new StatsOption();
  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public void run(Console console) {
    stats.check();
    SnapshotOptions options = SnapshotOptions.defaults().full(full);
    options = order == null ? options : options.order(order);
    options = compress == null ? options : options.compress(compress);
    options = name == null ? options : options.name(name);
    try (Varve varve = Stores.openExisting(store, budget.options());
        ProgressMeter _ = ProgressMeter.busy(console, "snapshot")) {
      Status before = varve.status();
      long start = System.nanoTime();
      try (Snapshot snapshot = varve.snapshot(options)) {
        double seconds = Units.secondsSince(start);
        Status after = varve.status();
        long written = after.bytesWritten() - before.bytesWritten();
        stats.write(
            StatsOption.of(List.of(seconds), after.bytesRead() - before.bytesRead(), written));
        console.tell(
            ("snapshot "
                    + (name == null ? "" : "'" + name + "' ")
                    + "of version "
                    + snapshot.version())
                + (": " + Stores.size(snapshot.vertexCount(), snapshot.edgeCount()))
                + ("; wrote " + Units.bytes(written) + " in " + Units.seconds(seconds)));
      }
      Stores.merge(varve);
    }
  }
}
