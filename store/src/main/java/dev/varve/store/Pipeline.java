package dev.varve.store;

import dev.varve.log.LogReader;
import dev.varve.log.LogWriter;
import dev.varve.platform.Medium;
import dev.varve.pmemstore.Arenas;
import dev.varve.pmemstore.Generation;
import dev.varve.recovery.Ledger;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Manifest.Filled;
import dev.varve.recovery.Progress;
import dev.varve.recovery.Replay;
import dev.varve.recovery.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies, flushes, takes checkpoints and turns the generations over, at its {@link Pace}. */
final class Pipeline implements AutoCloseable {
  private final Turns turns;
  private final Tiers tiers;
  private final Settings settings;
  private final Ledger ledger;
  private final Applier applier;
  private final Compactor compactor;
  private final Health health;
  private final Medium medium;
  private final Counters counters;
  private final LogWriter log;
  private final LogReader reader;
  private final Pace pace;

  /** Whether the log has to keep a commit only until it is applied. */
  private final boolean overwritable;

  /** The log that is being applied, and how far. */
  private Manifest.Log source;

  private volatile long applied;
  private long checkpointed;

  Pipeline(
      Writing writing, Applier applier, Compactor compactor, LogWriter log, boolean writesThrough) {
    this.applier = applier;
    this.compactor = compactor;
    this.log = log;
    tiers = writing.tiers();
    turns = new Turns(writing.health());
    ledger = writing.ledger();
    health = writing.health();
    medium = writing.medium();
    counters = writing.counters();
    settings = tiers.home.settings();
    overwritable = settings.batteryBacked() || !writing.medium().persistent();
    source = ledger.manifest().hot().log();
    applied = source.position();
    reader = new LogReader(log.ring());
    pace = new Pace(settings, log, applier.batchEdges(), writesThrough);
  }

  /**
   * Applies what an earlier opening left in its log, if anything, and switches to the new log. That
   * is a checkpoint, so a crash during or after recovery finds either the old log whole or no need
   * for it.
   */
  void start(@Nullable Replay replay) {
    while (replay != null && applied < replay.end()) {
      applyBatch(replay.reader(), replay.end());
    }
    source = new Manifest.Log(log.ring().id(), log.ring().capacity(), 0, overwritable);
    applied = 0;
    checkpoint(null);
  }

  long appliedVersion() {
    return applier.version();
  }

  /** Returns the bytes of the log that are not applied yet. */
  long backlog() {
    long position = applied;
    return log.durable() - position;
  }

  /** Tells whether so much waits that applying it now is as cheap per edge as it gets. */
  boolean hasFullBatch() {
    return pace.isFull(backlog());
  }

  /** Takes a {@link #step}, unless the log has grown so fast that a full batch is on its way. */
  boolean patientStep() {
    return (!pace.isFilling() || hasFullBatch()) && step();
  }

  /** Applies one batch, if there is any, and tells whether another is due at once. */
  boolean step() {
    return backlog() > 0
        && turns.get(
            () -> {
              if (backlog() > 0) {
                applyBatch(reader, log.durable());
              }
              if (isCheckpointDue()) {
                checkpoint(null);
              }
              return hasFullBatch();
            });
  }

  /** Frees the log until it has room for a group of {@code bytes}. */
  void makeRoom(long bytes) {
    long start = System.nanoTime();
    while (!log.hasRoom(bytes)) {
      turns.run(
          () -> {
            if (log.hasRoom(bytes)) {
              return;
            }
            if (backlog() > 0 && (overwritable || !isCheckpointDue())) {
              applyBatch(reader, log.durable());
            } else {
              checkpoint(null);
            }
          });
    }
    counters.logStalls.increment();
    counters.logStallNanos.add(System.nanoTime() - start);
  }

  void bufferAll() {
    caughtUp(() -> true);
  }

  void flushAll() {
    caughtUp(
        () -> {
          checkpoint(null);
          return true;
        });
  }

  /** Returns the cut with every commit that is durable now. */
  Cut view() {
    return caughtUp(
        () ->
            Cut.ofLayers(
                tiers, applier.version(), applier.keys(), tiers.layers().active()::equals));
  }

  /**
   * Freezes every durable commit that is not on the SSD yet, and then runs {@code next} before any
   * other is applied.
   */
  <T> T frozen(Function<Progress, T> next) {
    return caughtUp(
        () -> {
          Manifest manifest = ledger.manifest();
          List<Filled> generations = manifest.hot().generations();
          long sealed =
              generations.size() > 1 ? generations.get(generations.size() - 2).end().version() : 0;
          if (applier.version() > Math.max(sealed, manifest.cold().settled().version())) {
            turnOver();
          }
          return next.apply(applier.progress());
        });
  }

  /** Copies out the commits that the log still needs. */
  LoggedCommits logged() {
    return turns.get(
        () ->
            new LoggedCommits(
                reader,
                overwritable ? applied : checkpointed,
                log.durable(),
                applier.version(),
                tiers.shape.weighted()));
  }

  /** Takes the last checkpoint, after which the store has no log. No commit may follow. */
  void finish() {
    caughtUp(
        () -> {
          Manifest.Log open = source;
          source = Manifest.Log.NONE;
          try {
            checkpoint(null);
          } finally {
            source = open;
          }
          tiers.layers().active().trim();
          return true;
        });
  }

  @Override
  public void close() {
    reader.close();
  }

  private boolean isCheckpointDue() {
    return pace.isCheckpointDue(applied, tiers.buffers.lists() > 0);
  }

  private <T> T caughtUp(Supplier<T> next) {
    long durable = log.durable();
    return turns.get(
        () -> {
          while (applied < durable) {
            applyBatch(reader, durable);
          }
          return next.get();
        });
  }

  /** Applies whole commits. All the space that they and a later flush can need is claimed first. */
  private void applyBatch(LogReader from, long end) {
    Applier.Commits commits = applier.read(from, applied, end, pace.mostEdges(from.ring()));
    if (pace.writesThrough(commits)
        && applier.worstCaseThrough(commits) <= tiers.layers().active().arenas().capacity()) {
      claim(() -> applier.worstCaseThrough(commits));
      writeLines(() -> applied = applier.writeThrough(commits));
      counters.writtenThrough.add(commits.edges());
    } else {
      long most = pace.bufferedEdges(from.ring());
      Applier.Commits fewer =
          commits.edges() > most ? applier.read(from, applied, end, most) : commits;
      claim(() -> applier.worstCase(fewer));
      writeLines(() -> applied = applier.apply(fewer));
    }
    counters.peakBufferBytes = Math.max(counters.peakBufferBytes, tiers.lanes.usedBytes());
    if (overwritable && from == reader) {
      log.release(applied);
    }
    if (tiers.lanes.runsShort()) {
      flush();
    }
  }

  private void claim(LongSupplier bytes) {
    if (!tiers.layers().active().hasRoom(bytes.getAsLong())) {
      turnOver();
    }
    tiers.layers().active().reserve(bytes.getAsLong());
  }

  private void flush() {
    writeLines(applier::flush);
    counters.flushes.increment();
  }

  private void writeLines(Runnable work) {
    Generation active = tiers.layers().active();
    long before = active.bytes();
    health.irrevocably(work);
    counters.arenaBytes.add(active.bytes() - before);
  }

  private void turnOver() {
    Arenas vacant = compactor.vacantArenas();
    long id = tiers.machine.newId();
    try (Generation empty = new Generation(id, vacant, tiers.layout)) {
      checkpoint(empty);
    }
    tiers.addGeneration(id, compactor.takeVacantArenas());
    compactor.wake();
  }

  /**
   * Makes all applied commits durable outside the log, and names {@code successor} as the next
   * generation.
   */
  private void checkpoint(@Nullable Generation successor) {
    flush();
    Generation active = tiers.layers().active();
    writeLines(active::persist);
    Progress progress = applier.progress();
    List<Filled> newest =
        Stream.concat(Stream.of(active), Stream.ofNullable(successor))
            .map(generation -> new Filled(generation.state(), progress))
            .toList();
    Manifest.Log at =
        source.exists()
            ? new Manifest.Log(source.id(), source.capacity(), applied, source.overwritable())
            : source;
    ledger.update(
        manifest -> {
          List<Filled> frozen =
              manifest.hot().generations().stream()
                  .filter(filled -> filled.state().id() != active.id())
                  .toList();
          Manifest next =
              manifest
                  .with(settings)
                  .with(
                      new Manifest.Hot(
                          medium.name(),
                          medium.emulated(),
                          progress,
                          at,
                          Layers.join(frozen, newest)));
          return medium.persistent() ? Writing.withKeys(tiers, next, progress) : next;
        });
    if (source.id() == log.ring().id()) {
      checkpointed = applied;
      log.release(applied);
      log.ring().evict();
    }
    counters.checkpoints.increment();
  }
}
