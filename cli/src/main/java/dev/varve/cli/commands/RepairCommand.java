package dev.varve.cli.commands;

import dev.varve.Maintenance;
import dev.varve.RepairReport;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Copy what is still provably right into a new store, and say what was lost.")
public final class RepairCommand extends StoreCommand {
  @Parameters(index = "1", paramLabel = "DEST", description = "A new directory.")
  Path destination = Path.of("");

  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public void run(Console console) {
    try (ProgressMeter _ = ProgressMeter.busy(console, "repair")) {
      RepairReport report = Maintenance.repair(store, destination, budget.options());
      report.damage().forEach(damage -> console.tell("damaged: " + damage));
      report.losses().forEach(loss -> console.tell("lost: " + loss));
      console.tell(
          ("copied " + Stores.size(report.vertices(), report.edges()))
              + (" of version " + report.version() + " to " + destination)
              + (report.losses().isEmpty() ? "; nothing was lost" : ""));
    }
  }
}
