package dev.varve.cli.commands;

import dev.varve.Maintenance;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Make a copy that opens anywhere, also while the store is being written.")
public final class BackupCommand extends StoreCommand {
  @Parameters(
      index = "1",
      paramLabel = "DEST",
      description = "A new directory, or an earlier backup, whose runs are not copied again.")
  Path destination = Path.of("");

  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public void run(Console console) {
    try (ProgressMeter _ = ProgressMeter.busy(console, "backup")) {
      long version = Maintenance.backup(store, destination, budget.options());
      console.tell("backed up version " + version + " to " + destination);
    }
  }
}
