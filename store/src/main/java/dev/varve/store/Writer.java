package dev.varve.store;

import dev.varve.SnapshotOptions;
import dev.varve.adjacency.ArenaPool;
import dev.varve.adjacency.HotWriter;
import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.core.DiskFullException;
import dev.varve.core.VarveException;
import dev.varve.keys.CurrentKeys;
import dev.varve.log.CommitPoint;
import dev.varve.log.LogWriter;
import dev.varve.log.Ring;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.Medium;
import dev.varve.platform.Resources;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.threads.Topology;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationLoader;
import dev.varve.recovery.Home;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Replay;
import dev.varve.store.commit.Committer;
import dev.varve.store.commit.GroupWriter;
import dev.varve.store.commit.Throttle;
import dev.varve.store.publish.Checkpoints;
import dev.varve.store.publish.ColdTier;
import dev.varve.store.publish.Compactor;
import dev.varve.store.publish.KeyIndexer;
import dev.varve.store.publish.Merger;
import dev.varve.store.publish.Publisher;
import dev.varve.store.publish.Reclaimer;
import dev.varve.store.publish.Works;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** Creates or recovers a store, puts the stages of its writer together, and ends their work. */
final class Writer {

  final Home home;
  final Topology topology;
  final Medium medium;
  final PmemBudget pmem;
  final Health health;
  final Counters counters = new Counters();
  final Background background = new Background();
  final Ledger ledger;
  final Opening opening;
  final LogWriter log;
  final Compactor compactor;
  final HotWriter hotWriter;
  final Publisher publisher;
  final Merger merger;
  final GroupWriter groups;
  final Committer committer;
  private final Supplier<Ring> rings;

  /**
   * Opens the store, whose lock the caller holds. What must be closed afterwards goes into {@code
   * resources}.
   */
  Writer(Path root, Config config, Resources resources) {
    long start = System.nanoTime();
    Machine machine = config.machine();
    topology = machine.topology();
    Setup.Opened opened = Setup.openOrCreate(root, config, topology);
    Manifest stored = opened.manifest();
    MemoryBudget memory = opened.memory();
    home = opened.home();
    medium = opened.medium();
    pmem = opened.pmem();
    health = new Health(config.warnings);
    ledger = new Ledger(home, stored, medium.persistent());
    opening =
        resources.add(
            new Opening(
                home,
                stored.keys(),
                memory.keyTableBytes(),
                config,
                memory,
                topology,
                home.runFiles().directories().getFirst()),
            Opening::release);
    CurrentKeys keys = opening.keys;

    ArenaPool arenas =
        resources.add(
            new ArenaPool(
                opening.hot,
                medium,
                machine,
                pmem.arenaBytes(),
                files -> home.sweep(id -> id == files)),
            ArenaPool::close);
    opening.loadRuns(stored.cold());
    loadGenerations(stored, arenas);
    ColdTier cold = new ColdTier(ledger, home.runFiles(), keys, opening.runs, arenas, counters);
    KeyIndexer indexer = new KeyIndexer(ledger, keys, machine, health);
    Works works = new Works(cold, indexer, opening.builder, machine, health, counters);
    compactor = new Compactor(works, opening.hot, arenas);
    rings = () -> home.ring(medium, machine.newId(), pmem.logBytes());
    log = resources.add(new LogWriter(rings.get()), LogWriter::close);
    Checkpoints checkpoints = new Checkpoints(ledger, home.settings(), medium, keys);
    HotWriter.LogUse use =
        new HotWriter.LogUse(log, checkpoints.logIsOverwritable(), config.writesThrough);
    HotWriter.Hooks hooks =
        new HotWriter.Hooks(checkpoints::record, background::wake, compactor::vacateArenas);
    hotWriter =
        resources.add(
            new HotWriter(
                opening.hot,
                arenas,
                use,
                stored.hot().checkpoint(),
                stored.frozenVersion(),
                hooks,
                health,
                counters),
            HotWriter::close);
    CommitPoint recovered = recover(stored);

    Reclaimer reclaimer =
        new Reclaimer(
            works,
            keys,
            hotWriter,
            opening.versions,
            this::betweenCommits,
            compactor,
            memory.reclaiming(config));
    publisher =
        new Publisher(
            works,
            opening.hot,
            hotWriter,
            compactor,
            opening.versions,
            reclaimer,
            home.settings().keepSnapshots());
    merger = new Merger(works, publisher, config.spillsBeforeMerge);
    groups =
        new GroupWriter(
            keys,
            memory.keys(config, reclaimer::idsBeforeLook),
            home.settings().shape(),
            log,
            hotWriter::makeRoom,
            opening.versions::removedAt,
            opening.versions.negativeWeights::writtenAt,
            recovered,
            health,
            counters);
    Throttle throttle =
        new Throttle(
            // Spills of events stay, and there are several of each size.
            () ->
                opening.runs.peek().spills().size() / (home.settings().shape().keepsTime() ? 8 : 1),
            config.spillsBeforeMerge,
            machine.allowsThreads(),
            home.runFiles().directories().getFirst(),
            health,
            counters);
    committer =
        resources.add(
            new Committer(
                groups,
                throttle,
                publisher::makeRoom,
                memory.queuedUpdates(),
                config.threads(),
                machine::now,
                counters),
            Committer::close);
    counters.recoveryNanos = System.nanoTime() - start;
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

  /** Returns the least room that a directory of the store has. */
  long freeBytes() {
    return home.directories().stream().mapToLong(home.disk()::freeBytes).min().orElse(0);
  }

  /**
   * Puts every acknowledged commit where the next opening finds it, or throws. Nothing else is
   * under way.
   */
  void finish() {
    boolean failedBefore = health.failure().isPresent();
    try {
      health.requireWriting();
      if (!medium.persistent() && groups.version() > ledger.manifest().cold().newest().version()) {
        publisher.snapshot(SnapshotOptions.defaults()).release();
      }
      hotWriter.finish();
    } catch (VarveException e) {
      if (safeVersion() < groups.version()) {
        throw loss(e);
      }
      // Nothing is lost, and the next opening tidies up.
      if (!failedBefore && !(e instanceof DiskFullException)) {
        throw e;
      }
    }
  }

  /**
   * Gives back the space of the hot tiers, unless commits are coming. They grow again as needed.
   */
  void shrink() {
    try {
      betweenCommits(() -> hotWriter.shrink(rings));
    } catch (DiskFullException e) { // The log stays as it is.
    }
  }

  private void betweenCommits(Runnable work) {
    committer.betweenCommits(work);
  }

  /** Returns the last version that would survive if the process ended now. */
  private long safeVersion() {
    if (!medium.persistent()) {
      return ledger.manifest().cold().settled().version();
    }
    return home.settings().batteryBacked()
        ? ledger.manifest().hot().checkpoint().version()
        : groups.version();
  }

  private VarveException loss(VarveException cause) {
    String loss =
        "the commits after version "
            + safeVersion()
            + ", up to "
            + groups.version()
            + ", may be lost";
    return cause instanceof DiskFullException full
        ? new DiskFullException(loss, full)
        : new VarveException(loss + ": " + cause.getMessage(), cause);
  }

  private void loadGenerations(Manifest manifest, ArenaPool arenas) {
    CommitPoint before = manifest.cold().settled();
    for (Manifest.Filled filled : manifest.hot().generations()) {
      Generation generation = arenas.inherit(filled.state());
      opening.hot.activate(generation, before);
      Optional<DamageException> damage =
          new GenerationLoader(generation, filled.state())
              .load(_ -> true, opening.builder.workers());
      if (damage.isPresent()) {
        throw damage.get();
      }
      before = filled.end();
    }
    if (manifest.hot().generations().isEmpty()) {
      opening.hot.activate(arenas.newGeneration().orElseThrow(), before);
    }
  }

  private CommitPoint recover(Manifest stored) {
    if (!stored.hot().log().exists()) {
      return hotWriter.start(null);
    }
    try (Replay replay = new Replay(home, stored)) {
      replay.requireWhole().restoreKeys(opening.keys.peek());
      return hotWriter.start(replay.range());
    }
  }
}
