package dev.varve.store;

import dev.varve.Medium;
import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.Status;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.StoreLockedException;
import dev.varve.keys.KeyState;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Disk;
import dev.varve.platform.Resources;
import dev.varve.recovery.BesideWriter;
import dev.varve.recovery.Home;
import dev.varve.recovery.KeptSnapshots;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.ReadableStore;
import dev.varve.recovery.Retries;
import dev.varve.recovery.Settings;
import dev.varve.recovery.SnapshotState;
import dev.varve.recovery.StoredHotGraph;
import dev.varve.store.view.OpenViews;
import dev.varve.store.view.Version;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads a store without writing to it. Each view is an opening of its own. A snapshot needs no
 * lock; the hot tiers are opened under a shared one, or copied if there is a writer.
 */
public final class Reader implements VarveReader {

  private final ReadableStore store;
  private final Config config;
  private final Disk disk;
  private final OpenViews views = new OpenViews();

  public Reader(Path path, Config config) {
    this.config = config.copy();
    store = new ReadableStore(this.config.machine(), path.toAbsolutePath().normalize());
    disk = this.config.machine().disk();
    try (Resources onFailure = new Resources()) {
      Retries.untilWhole(
          disk, onFailure.add(store, ReadableStore::close).root(), (home, manifest) -> manifest);
      onFailure.keep();
    }
  }

  @Override
  public View view() {
    views.requireOpen();
    Path root = store.root();
    Optional<Disk.Lock> idle = disk.lockForReading(Home.lockFile(root));
    if (idle.isEmpty()) {
      return besideWriter(root);
    }
    try (Disk.Lock _ = idle.get()) {
      return views.view(
          Retries.untilWhole(disk, root, (home, manifest) -> latest(home, home, manifest)));
    }
  }

  @Override
  public Snapshot openSnapshot() {
    return open(Manifest.Cold::newest);
  }

  @Override
  public Snapshot openSnapshot(String nameOrVersion) {
    return open(cold -> new KeptSnapshots(cold).find(nameOrVersion));
  }

  @Override
  public List<SnapshotInfo> snapshots() {
    views.requireOpen();
    return Statuses.snapshots(ManifestFile.read(disk, store.root()));
  }

  @Override
  public Status status() {
    views.requireOpen();
    return Retries.untilWhole(
        disk,
        store.root(),
        (home, manifest) -> Statuses.of(home, manifest, config.machine().topology()));
  }

  @Override
  public boolean writerActive() {
    Optional<Disk.Lock> idle = disk.lockForReading(Home.lockFile(store.root()));
    idle.ifPresent(Disk.Lock::close);
    return idle.isEmpty();
  }

  @Override
  public void close() {
    try (store) {
      views.closeAll();
    }
  }

  private View besideWriter(Path root) {
    Manifest manifest = ManifestFile.read(disk, root);
    Settings settings = manifest.settings();
    if (!settings.batteryBacked() && !settings.medium().equals(Medium.MEMORY.toString())) {
      return views.view(BesideWriter.open(config.machine(), root, this::latest));
    } else if (manifest.cold().newest().version() == 0) {
      throw new StoreLockedException(
          root
              + " has a writer that keeps its commits in memory, and no snapshot; take one, or read"
              + " through the writer");
    }
    return openSnapshot();
  }

  /** Opens all tiers, of which nobody changes the {@code hot} ones. */
  private Version latest(Home home, Home hot, Manifest manifest) {
    Opening opening = opening(home, manifest.keys());
    try {
      opening.loadRuns(manifest.cold());
      CommitPoint last =
          StoredHotGraph.open(
              hot,
              manifest,
              opening.hot,
              opening.keys.peek(),
              damage -> {
                throw damage;
              },
              opening.resources);
      return opening.versions.of(last, opening.hot.pinFrozen());
    } finally {
      opening.release();
    }
  }

  private Snapshot open(Function<Manifest.Cold, SnapshotState> choice) {
    views.requireOpen();
    return views.snapshot(
        Retries.untilWhole(
            disk,
            store.root(),
            (home, manifest) -> {
              SnapshotState snapshot = choice.apply(manifest.cold());
              Opening opening = opening(home, manifest.keysOf(snapshot));
              try {
                return opening.versions.of(manifest, snapshot);
              } finally {
                opening.release();
              }
            }));
  }

  private Opening opening(Home home, KeyState keys) {
    MemoryBudget budget = MemoryBudget.of(config.memory(), home.settings(), config);
    return new Opening(
        home,
        keys,
        0,
        config,
        budget,
        config.machine().topology(),
        config.machine().temporaryDirectory());
  }
}
