package dev.varve.recovery;

import dev.varve.chunkstore.Run;
import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.keys.KeyState;
import dev.varve.keys.Keys;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Workers;
import dev.varve.pmemstore.Generation;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/**
 * Copies a store without a lock. The copy has every commit that was acknowledged before it began.
 * An earlier backup in the same place stays whole until the new one is, and lends it its runs.
 */
public final class Backup {
  /** Marks a directory whose first backup has no manifest yet. */
  private static final String UNFINISHED = "backup.unfinished";

  private final Machine machine;
  private final Disk disk;
  private final Path target;
  private final Workers workers;
  private final LongFunction<Optional<Generation>> pins;
  private final LongSet copiedRuns = new LongOpenHashSet();
  private long earlierVersion;

  private Backup(
      Machine machine, Path target, Workers workers, LongFunction<Optional<Generation>> pins) {
    this.pins = pins;
    this.machine = machine;
    this.target = target;
    this.workers = workers;
    disk = machine.disk();
  }

  /**
   * Copies the store at {@code source} to {@code target}, and returns the copy's version.
   *
   * @param pins pins a generation by its id, if the store's writer is in this process and has it
   */
  public static long copy(
      Machine machine,
      Path source,
      Path target,
      Workers workers,
      LongFunction<Optional<Generation>> pins) {
    Disk disk = machine.disk();
    Home.requireStore(disk, source);
    Settings settings = ManifestFile.read(disk, source).settings();
    Backup backup = new Backup(machine, target, workers, pins);
    backup.requireOwnPlace(source, settings);
    disk.createDirectories(target);
    try (Disk.Lock _ = disk.lockForWriting(Home.lockFile(target));
        Coverage coverage = new Coverage()) {
      backup.prepare();
      return Retries.untilWhole(
          disk,
          source,
          (home, manifest) -> backup.attempt(home, coverage.trim(manifest), coverage));
    }
  }

  private void requireOwnPlace(Path source, Settings settings) {
    if (disk.exists(target.resolve(ManifestFile.NAME))) {
      Settings there = ManifestFile.read(disk, target).settings();
      if (disk.isSameFile(source, target)) {
        throw new BadInputException(target + " is the store itself; name another directory");
      }
      if (there.storeId() != settings.storeId()
          || !there.pmemDirs().isEmpty()
          || !there.chunkDirs().isEmpty()) {
        throw new BadInputException(
            target + " holds a store that is no backup of " + source + "; name an empty directory");
      }
    } else if (!Home.isVacant(disk, target) && !disk.exists(target.resolve(UNFINISHED))) {
      throw new BadInputException(
          target + " is not empty; name an empty directory or an earlier backup");
    }
  }

  private void prepare() {
    if (disk.exists(target.resolve(ManifestFile.NAME))) {
      Manifest earlier = ManifestFile.read(disk, target);
      copiedRuns.addAll(earlier.runIds());
      earlierVersion = BackupMark.versionToReplace(disk, target, earlier);
    } else {
      // Creating it again would unlink it first, and a crash just then would leave the files
      // unclaimed.
      if (!disk.exists(target.resolve(UNFINISHED))) {
        disk.create(target.resolve(UNFINISHED)).close();
      }
      disk.syncDirectory(target);
    }
  }

  private long attempt(Home home, Manifest manifest, Coverage coverage) {
    Home copy = new Home(disk, target, manifest.settings().portable());
    try (Resources resources = new Resources()) {
      HotCopy source = resources.add(new HotCopy(home, manifest, pins), HotCopy::close);
      long version = source.version();
      coverage.endsAt(version);
      if (version < earlierVersion) {
        throw new BadInputException(
            target
                + " is at version "
                + earlierVersion
                + ", newer than "
                + home.root()
                + " at "
                + version
                + "; name an empty directory");
      }
      List<Keys> keys = home.openKeys(manifest, resources);
      Collection<Run> runs = coverage.openRuns(home, manifest).values();
      Manifest.Hot hot = source.writeTo(copy, machine::newId, workers);
      runs.forEach(run -> copy(run, copy));
      List<KeyState> earlierKeys =
          keys.subList(0, keys.size() - 1).stream()
              .map(earlier -> earlier.copyTo(target, machine.newId(), earlier.mark()))
              .toList();
      KeyState keyState =
          keys.getLast().copyTo(target, machine.newId(), manifest.hot().checkpoint().keys());
      copyWatches(disk, home.root(), target);
      BackupMark.write(disk, target, version);
      copy.install(new Manifest(copy.settings(), keyState, earlierKeys, hot, manifest.cold()));
      disk.delete(target.resolve(UNFINISHED));
      BackupMark.keepOnly(disk, target, version);
      return version;
    }
  }

  /** Gives a copy of a store the list of the service's watches. */
  public static void copyWatches(Disk disk, Path source, Path target) {
    if (disk.exists(source.resolve(Home.WATCHES))) {
      disk.copy(source.resolve(Home.WATCHES), target.resolve(Home.WATCHES));
    } else {
      disk.delete(target.resolve(Home.WATCHES));
    }
  }

  private void copy(Run run, Home to) {
    if (!copiedRuns.contains(run.id()) || !isWhole(run, to)) {
      run.copyTo(to.runFiles());
      copiedRuns.add(run.id());
    }
  }

  /** Notices a missing or cut file of an earlier backup, without reading it. */
  private static boolean isWhole(Run run, Home home) {
    try {
      new Run(home.runFiles(), run.id(), run.shape()).release();
      return true;
    } catch (DamageException e) {
      return false;
    }
  }
}
