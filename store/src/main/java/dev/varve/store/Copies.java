package dev.varve.store;

import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Workers;
import dev.varve.recovery.Backup;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.Verifier;
import java.nio.file.Path;

/** Verifies and backs up stores by their paths. */
public final class Copies {
  private Copies() {}

  public static long verify(Path store, Config config) {
    try (Workers workers = new Workers("varve-verify", config.threads(), Node.ANY)) {
      return Verifier.verify(config.machine().disk(), store.toAbsolutePath().normalize(), workers);
    }
  }

  public static long backup(Path store, Path destination, Config config) {
    Path target = destination.toAbsolutePath().normalize();
    long version;
    try (Workers workers = new Workers("varve-backup", config.threads(), Node.ANY)) {
      version = Backup.copy(config.machine(), store.toAbsolutePath().normalize(), target, workers);
    }
    // In a log, damage to the last commits would pass for a torn tail. A backup should have none.
    if (ManifestFile.read(config.machine().disk(), target).hot().log().exists()) {
      Store.open(target, config.resourcesOnly()).close();
    }
    return version;
  }
}
