package dev.varve.recovery;

import static java.util.Objects.requireNonNull;

import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.core.DamageException;
import dev.varve.core.StoreLockedException;
import dev.varve.core.VarveException;
import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyView;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.file.FileNames;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a store can be read without changing it. That is its own directory, unless it needs the
 * {@link Migration}: then it is a temporary copy in the present format.
 */
public final class ReadableStore implements AutoCloseable {
  private final Machine machine;
  private final Path root;
  private @Nullable Home copy;

  /** The manifest that the copy was made from. */
  private @Nullable Manifest copied;

  public ReadableStore(Machine machine, Path root) {
    this.machine = machine;
    this.root = root;
  }

  /** Returns the directory to read now. */
  public synchronized Path root() {
    Disk disk = machine.disk();
    Home.requireStore(disk, root);
    if (!Migration.isNeeded(disk, root)) {
      return root;
    }
    try (Disk.Lock _ = disk.lockForReading(Home.lockFile(root)).orElseThrow(this::beingWritten)) {
      Manifest manifest = ManifestFile.read(disk, root);
      if (!Migration.isNeeded(disk, root)) {
        return root;
      } else if (!manifest.equals(copied)) {
        close();
        Home home = new Home(disk, root, manifest.settings());
        home.requireDirectories();
        Home target = temporary(machine, home);
        copy = target;
        Migration.run(machine, home, manifest, target);
        copied = manifest;
      }
      return requireNonNull(copy).root();
    }
  }

  /** Does the same for a store that may be damaged. The migration needs a sound one. */
  public Path rootToRepair() {
    try {
      return root();
    } catch (DamageException e) {
      boolean keepsTime =
          ManifestFile.salvage(machine.disk(), root)
              .filter(found -> found.settings().shape().keepsTime())
              .isPresent();
      if (keepsTime && ManifestFile.format(machine.disk(), root) == FileHeader.FORMAT - 1) {
        throw new VarveException(
            e.getMessage() + "; repair this store with the release that wrote it", e);
      }
      return root;
    }
  }

  @Override
  public synchronized void close() {
    Home home = copy;
    copy = null;
    copied = null;
    if (home != null) {
      delete(home);
    }
  }

  /**
   * Opens one snapshot of a store that needs the migration, for the caller to release. It takes no
   * lock and reads no hot tier. Only the events are written anew, to files that are deleted as soon
   * as they are open.
   */
  public static RunSet migrate(Machine machine, Home home, SnapshotState snapshot, KeyView keys) {
    try (Resources passing = new Resources()) {
      Home target = passing.add(temporary(machine, home), ReadableStore::delete);
      List<Run> old = open(Migration.withoutTime(home), snapshot.timed().spills(), passing);
      EventState state = snapshot.timed().state();
      List<Long> spills = Migration.events(machine, target, old, keys, state);
      return snapshot
          .withSpills(spills)
          .open(
              new CurrentRuns(home.runFiles(), home.settings().shape()),
              spills,
              snapshot.version(),
              state.clock(),
              open(target, spills, passing).toArray(Run[]::new));
    }
  }

  private static List<Run> open(Home home, List<Long> ids, Resources owner) {
    return ids.stream()
        .map(id -> owner.add(new Run(home.runFiles(), id, home.settings().shape()), Run::release))
        .toList();
  }

  private static Home temporary(Machine machine, Home like) {
    Path directory = FileNames.of(machine.temporaryDirectory(), "varve", machine.newId(), "");
    like.disk().createDirectory(directory);
    return new Home(like.disk(), directory, like.settings().portable());
  }

  private static void delete(Home home) {
    home.disk().list(home.root()).forEach(name -> home.disk().delete(home.root().resolve(name)));
    home.disk().delete(home.root());
  }

  private StoreLockedException beingWritten() {
    return new StoreLockedException(
        root
            + " keeps time in an earlier format, and is being written; read it once that writer has ended, or has upgraded it");
  }
}
