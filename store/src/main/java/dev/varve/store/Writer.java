package dev.varve.store;

import dev.varve.core.BadInputException;
import dev.varve.keys.KeyState;
import dev.varve.log.LogWriter;
import dev.varve.log.Ring;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Medium;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Topology;
import dev.varve.recovery.Home;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.ManifestFile;
import dev.varve.recovery.Replay;
import dev.varve.recovery.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Creates or recovers a store, and puts the stages of its writer together. */
final class Writer {
  final Writing writing;
  final Tiers tiers;
  final PmemBudget pmem;
  final Topology topology;
  final LogWriter log;
  final Compactor compactor;
  final Pipeline pipeline;
  final Publisher publisher;
  final GroupWriter groups;
  final Committer committer;

  /**
   * Opens the store, whose lock the caller holds. What must be closed afterwards goes into {@code
   * resources}.
   */
  Writer(Path root, Config config, Resources resources) {
    long start = System.nanoTime();
    Machine machine = config.machine();
    Disk disk = machine.disk();
    topology = machine.topology();
    boolean exists = Home.holdsStore(disk, root);
    Manifest stored =
        exists
            ? ManifestFile.read(disk, root)
            : Manifest.empty(
                Setup.forNewStore(config, topology),
                KeyState.empty(machine.newId(), machine.newId()));
    Settings settings = exists ? Setup.forExistingStore(root, stored, config) : stored.settings();
    Home home = new Home(disk, root, settings);
    Medium medium;
    MemoryBudget memory;
    try (Resources onRefusal = new Resources()) {
      if (!exists) {
        onRefusal.add(home, Home::deleteOwnDirectories).createDirectories();
      }
      home.requireDirectories();
      medium = Setup.medium(home, config);
      pmem = PmemBudget.of(home, stored, medium, config.memory());
      memory =
          MemoryBudget.of(
              config.memory() - (medium.persistent() ? 0 : pmem.bytes()), settings, config);
      memory.require(stored.keys().mark().ids());
      onRefusal.keep();
    }
    if (exists) {
      sweep(home, stored);
    } else {
      create(home, stored);
    }

    List<Node> nodes = Lanes.nodes(home, topology);
    tiers =
        resources.add(
            new Tiers(
                home,
                stored.keys(),
                config,
                memory,
                nodes,
                home.runFiles().directories().getFirst()),
            open -> open.users.release());
    writing =
        new Writing(
            tiers,
            new Ledger(home, stored, medium.persistent()),
            medium,
            new Health(),
            new Counters());
    compactor = resources.add(new Compactor(writing, pmem.arenaBytes()), Compactor::close);
    load(stored, medium);

    Ring ring = resources.add(home.ring(medium, machine.newId(), pmem.logBytes()), Ring::close);
    log = resources.add(new LogWriter(ring), LogWriter::close);
    Applier applier =
        resources.add(
            new Applier(tiers, stored.hot().checkpoint(), config.threads(), shard -> true),
            Applier::close);
    pipeline =
        resources.add(
            new Pipeline(writing, applier, compactor, log, config.writesThrough), Pipeline::close);
    try (Replay replay = stored.hot().log().exists() ? new Replay(home, stored) : null) {
      if (replay != null) {
        replay.requireWhole().restoreKeys(tiers.keys);
      }
      pipeline.start(replay);
    }
    publisher = new Publisher(writing, pipeline, compactor, config.spillsBeforeMerge);
    groups = new GroupWriter(writing, log, pipeline, applier.progress());
    committer =
        resources.add(new Committer(writing, log, groups, config.threads()), Committer::close);
    writing.counters().recoveryNanos = System.nanoTime() - start;
  }

  /** Takes the lock of the store at {@code root}, or of the one that is to be created there. */
  static Disk.Lock lock(Disk disk, Path root) {
    if (!Home.holdsStore(disk, root)) {
      if (!Home.isVacant(disk, root)) {
        throw new BadInputException(
            root + " is not a Varve store, and not an empty directory in which to create one");
      }
      disk.createDirectories(root);
    }
    return disk.lockForWriting(Home.lockFile(root));
  }

  /** The manifest comes before any other file, so a store without one never held anything. */
  private static void create(Home home, Manifest manifest) {
    ManifestFile.write(home.disk(), home.root(), manifest);
  }

  /** Deletes what a crash left unfinished. */
  private static void sweep(Home home, Manifest manifest) {
    // A killed writer may not have synced this manifest's name, and the one before needs those
    // files.
    home.disk().syncDirectory(home.root());
    Set<Long> used = manifest.fileIds();
    home.sweep(id -> !used.contains(id));
  }

  private void load(Manifest manifest, Medium medium) {
    tiers.loadRuns(manifest.cold());
    List<Manifest.Filled> generations = manifest.hot().generations();
    for (Manifest.Filled generation : generations) {
      tiers
          .openGeneration(generation.state(), medium)
          .load(shard -> true, tiers.crews.all())
          .ifPresent(
              damage -> {
                throw damage;
              });
    }
    if (generations.isEmpty()) {
      compactor.vacantArenas();
      tiers.addGeneration(tiers.machine.newId(), compactor.takeVacantArenas());
    }
  }
}
