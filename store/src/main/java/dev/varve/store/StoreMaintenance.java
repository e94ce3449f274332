package dev.varve.store;

import dev.varve.RepairReport;
import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.StoreLockedException;
import dev.varve.platform.Disk;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Generation;
import dev.varve.recovery.Backup;
import dev.varve.recovery.Home;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.ReadableStore;
import dev.varve.recovery.Repair;
import dev.varve.recovery.Salvage;
import dev.varve.recovery.Verifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/** Verifies, backs up and repairs stores by their paths. */
public final class StoreMaintenance {
  private StoreMaintenance() {}

  public static long verify(Path store, Config config) {
    try (Workers workers = new Workers("varve-verify", config.threads(), Node.ANY);
        ReadableStore readable = readable(store, config)) {
      return Verifier.verify(config.machine().disk(), readable.root(), workers);
    }
  }

  public static long backup(Path store, Path destination, Config config) {
    return backup(store, destination, config, _ -> Optional.empty());
  }

  public static RepairReport repair(Path store, Path destination, Config config) {
    try (ReadableStore readable = readable(store, config)) {
      return copyWhatIsSound(readable.rootToRepair(), destination, config);
    }
  }

  private static ReadableStore readable(Path store, Config config) {
    return new ReadableStore(config.machine(), store.toAbsolutePath().normalize());
  }

  private static RepairReport copyWhatIsSound(Path root, Path destination, Config config) {
    Disk disk = config.machine().disk();
    if (!Home.isVacant(disk, destination)) {
      throw new BadInputException(destination + " is not empty; a repair goes into a new store");
    }
    try (Disk.Lock _ =
            disk.lockForReading(Home.lockFile(root))
                .orElseThrow(
                    () ->
                        new StoreLockedException(
                            root + " is being written; stop its writer first"));
        Workers workers = new Workers("varve-verify", config.threads(), Node.ANY);
        Salvage salvage =
            new Salvage(
                disk,
                root,
                settings -> MemoryBudget.of(config.memory(), settings, config).hot(),
                workers)) {
      Config fresh = config.resourcesOnly();
      fresh.directed = salvage.shape().directed();
      fresh.weighted = salvage.shape().weighted();
      fresh.combine = salvage.shape().combine();
      salvage
          .shape()
          .window()
          .ifPresent(
              window -> {
                fresh.window = window.length().orElse(Config.ALL_TIME);
                fresh.step = window.step();
              });
      try (Store target = Store.open(destination, fresh)) {
        List<String> losses =
            Repair.copy(
                salvage,
                new Repair.Target(
                    target::commit, target.maxBatchUpdates(), target.maxCommitBytes()));
        Backup.copyWatches(disk, root, destination);
        try (View view = target.view()) {
          return new RepairReport(
              salvage.point().version(),
              view.vertexCount(),
              view.edgeCount(),
              salvage.damage(),
              losses);
        }
      }
    }
  }

  /** Backs a store up whose writer {@code pins} its generations. */
  static long backup(
      Path store, Path destination, Config config, LongFunction<Optional<Generation>> pins) {
    Path target = destination.toAbsolutePath().normalize();
    long version;
    try (Workers workers = new Workers("varve-backup", config.threads(), Node.ANY);
        ReadableStore readable = readable(store, config)) {
      version = Backup.copy(config.machine(), readable.root(), target, workers, pins);
    }
    // In a log, damage to the last commits would pass for a torn tail. A backup should have none.
    if (ManifestFile.read(config.machine().disk(), target).hot().log().exists()) {
      Store.open(target, config.resourcesOnly()).close();
    }
    return version;
  }
}
