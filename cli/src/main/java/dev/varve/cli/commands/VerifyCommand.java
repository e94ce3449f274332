package dev.varve.cli.commands;

import dev.varve.Maintenance;
import dev.varve.cli.options.BudgetOptions;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Check every checksum and invariant. Damage exits with 3.")
public final class VerifyCommand extends StoreCommand {
  @Mixin BudgetOptions budget = new BudgetOptions();

  @Override
  public void run(Console console) {
    try (ProgressMeter _ = ProgressMeter.busy(console, "verify")) {
      long version = Maintenance.verify(store, budget.options());
      console.tell(store + " is whole, at version " + version);
    }
  }
}
