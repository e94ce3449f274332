package dev.varve.store;

import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.Status;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.Resources;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.Progress;
import dev.varve.recovery.Rounds;
import dev.varve.recovery.SnapshotState;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Reads a store without writing to it. Each view has tiers of its own. A snapshot needs no lock;
 * the hot tiers are opened under a shared one.
 */
public final class Reader implements VarveReader {

  private final Path root;
  private final Config config;
  private final Disk disk;
  private final OpenViews views = new OpenViews();

  public Reader(Path path, Config config) {
    this.config = config.copy();
    root = path.toAbsolutePath().normalize();
    disk = this.config.machine().disk();
    Rounds.untilSteady(disk, root, (home, manifest) -> manifest);
  }

  @Override
  public View view() {
    views.requireOpen();
    Optional<Disk.Lock> idle = disk.lockForReading(Home.lockFile(root));
    if (idle.isEmpty()) {
      return openSnapshot();
    }
    try (Disk.Lock _ = idle.get()) {
      return views.view(
          Rounds.untilSteady(
              disk,
              root,
              (home, manifest) ->
                  load(
                          home,
                          manifest,
                          config,
                          damage -> {
                            throw damage;
                          })
                      .cut()));
    }
  }

  @Override
  public Snapshot openSnapshot() {
    return open(Manifest.Cold::newest);
  }

  @Override
  public Snapshot openSnapshot(String nameOrVersion) {
    return open(cold -> new Catalog(cold).find(nameOrVersion));
  }

  @Override
  public List<SnapshotInfo> snapshots() {
    views.requireOpen();
    return new Catalog(ManifestFile.read(disk, root).cold()).list();
  }

  @Override
  public Status status() {
    views.requireOpen();
    return Rounds.untilSteady(
        disk, root, (home, manifest) -> Statuses.of(home, manifest, config.machine().topology()));
  }

  @Override
  public boolean writerActive() {
    Optional<Disk.Lock> idle = disk.lockForReading(Home.lockFile(root));
    idle.ifPresent(Disk.Lock::close);
    return idle.isEmpty();
  }

  @Override
  public void close() {
    views.closeAll();
  }

  /** Everything committed, and how far that is. */
  record Loaded(Cut cut, Progress progress) {}

  /**
   * Opens all tiers of a store that has no writer. Damage in the hot ones goes to {@code onDamage}.
   */
  static Loaded load(
      Home home, Manifest manifest, Config config, Consumer<DamageException> onDamage) {
    try (Resources resources = new Resources()) {
      Tiers tiers = tiers(home, manifest, config, resources);
      tiers.loadRuns(manifest.cold());
      Progress progress = tiers.loadOnDemand(new ShardLoader(tiers, onDamage)).open(manifest);
      return new Loaded(
          Cut.ofLayers(tiers, progress.version(), progress.keys(), generation -> false), progress);
    }
  }

  private Snapshot open(Function<Manifest.Cold, SnapshotState> choice) {
    views.requireOpen();
    return views.snapshot(
        Rounds.untilSteady(
            disk,
            root,
            (home, manifest) -> {
              SnapshotState snapshot = choice.apply(manifest.cold());
              try (Resources resources = new Resources()) {
                Tiers tiers = tiers(home, manifest, config, resources);
                return tiers.withRuns(
                    snapshot.runs(),
                    runs -> Cut.of(tiers, snapshot.version(), snapshot.keys(), runs));
              }
            }));
  }

  private static Tiers tiers(Home home, Manifest manifest, Config config, Resources resources) {
    MemoryBudget budget = MemoryBudget.of(config.memory(), home.settings(), config);
    Tiers tiers =
        new Tiers(
            home,
            manifest.keys(),
            config,
            budget,
            Lanes.nodes(home, config.machine().topology()),
            config.machine().temporaryDirectory());
    return resources.add(tiers, open -> open.users.release());
  }
}
