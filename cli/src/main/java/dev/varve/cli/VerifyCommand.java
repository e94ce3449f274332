package dev.varve.cli;

import dev.varve.Maintenance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Check every checksum and invariant. Damage exits with 3.")
final class VerifyCommand extends StoreCommand {
  @Mixin Budget budget = new Budget();

  @Override
  int run(Console console) {
    try (Meter _ = Meter.busy(console, "verify")) {
      long version = Maintenance.verify(store, budget.options());
      console.tell(store + " is whole, at version " + version);
    }
    return Main.DONE;
  }
}
