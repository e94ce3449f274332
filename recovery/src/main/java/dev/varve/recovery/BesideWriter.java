package dev.varve.recovery;

import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileNames;
import dev.varve.platform.threads.Workers;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads all durable commits of a store that another process is writing. The writer reuses its log
 * and its arenas, so the reader gets a copy of them in a temporary directory.
 */
public final class BesideWriter {
  private BesideWriter() {}

  /** Opens a store whose hot tiers are elsewhere. Their files go once it has returned. */
  @FunctionalInterface
  public interface Opener<T> {
    T open(Home home, Home hot, Manifest manifest);
  }

  public static <T> T open(Machine machine, Path root, Opener<T> opener) {
    Disk disk = machine.disk();
    Path scratch = FileNames.of(machine.temporaryDirectory(), "varve", machine.newId(), "");
    try (Resources resources = new Resources()) {
      Coverage coverage = resources.add(new Coverage(), Coverage::close);
      disk.createDirectory(scratch);
      resources.add(scratch, disk::delete);
      return Retries.untilWhole(
          disk,
          root,
          (home, found) -> {
            Manifest manifest = coverage.trim(found);
            Home copy = new Home(disk, scratch, manifest.settings().portable());
            try (HotCopy hot = new HotCopy(home, manifest, _ -> Optional.empty())) {
              coverage.endsAt(hot.version());
              return opener.open(
                  home, copy, manifest.with(hot.writeTo(copy, machine::newId, Workers.inline())));
            } finally {
              copy.sweep(_ -> true);
            }
          });
    }
  }
}
