package dev.varve.cli;

import dev.varve.Maintenance;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Make a copy that opens anywhere, also while the store is being written.")
final class BackupCommand extends StoreCommand {
  @Parameters(
      index = "1",
      paramLabel = "DEST",
      description = "A new directory, or an earlier backup, whose runs are not copied again.")
  Path destination = Path.of("");

  @Mixin Budget budget = new Budget();

  @Override
  int run(Console console) {
    try (Meter _ = Meter.busy(console, "backup")) {
      long version = Maintenance.backup(store, destination, budget.options());
      console.tell("backed up version " + version + " to " + destination);
    }
    return Main.DONE;
  }
}
