package dev.varve.store;

import dev.varve.Cycle;
import dev.varve.CycleQuery;
import dev.varve.CycleWatch;
import dev.varve.LoggedEdge;
import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.SnapshotOptions;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.Watch;
import dev.varve.adjacency.ArenaSpace;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Limits;
import dev.varve.core.Reading;
import dev.varve.core.TimeWindow;
import dev.varve.platform.Disk;
import dev.varve.platform.RealMachine;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.platform.health.Counters;
import dev.varve.query.Algorithm;
import dev.varve.query.RunOptions;
import dev.varve.recovery.Home;
import dev.varve.recovery.KeptSnapshots;
import dev.varve.store.view.LoggedCommits;
import dev.varve.store.view.OpenViews;
import dev.varve.store.view.Version;
import dev.varve.store.watch.Watches;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** An open store: the writer's stages behind the public API. */
public final class Store implements Varve {

  /** An edge, its weight and two new keys take under half of this. */
  private static final int BYTES_PER_UPDATE = 128;

  /** The kinds of background work, for those who run a store without threads. */
  public enum Step {
    /** Writes one group of queued commits. */
    LOG,
    /** Applies one batch. */
    APPLY,
    /** Compacts the frozen generation. */
    COMPACT,
    /** Does one merge. */
    MERGE
  }

  private final Config config;
  private final Writer writer;
  private final Disk.Lock lock;
  private final RefCount users;
  private final OpenViews views = new OpenViews();

  private final Watches watches;
  private final Runnable removeMetrics;
  private final AtomicBoolean closed = new AtomicBoolean();

  /**
   * Shared by the calls that may write files, so that closing waits for them before it unlocks the
   * store.
   */
  private final ReentrantReadWriteLock calls = new ReentrantReadWriteLock();

  private Store(Config config, Writer writer, Disk.Lock lock, Resources resources) {
    this.config = config;
    this.writer = writer;
    this.lock = lock;
    watches =
        new Watches(
            writer.groups,
            this::pin,
            () -> writer.opening.keys.peek().mark().ids(),
            most -> write(() -> writer.publisher.reclaimTo(most)),
            config.memory(),
            writer.home.settings().shape(),
            config.warnings);
    removeMetrics =
        config.registry == null ? () -> {} : Metrics.bind(config.registry, writer, watches);
    users = new RefCount(resources.transfer()::close);
    if (config.machine().allowsThreads()) {
      writer.background.start(writer);
    }
  }

  /** Opens or creates a store. */
  public static Store open(Path path, Config given) {
    Config config = given.copy();
    Path root = path.toAbsolutePath().normalize();
    try (Resources onFailure = new Resources()) {
      Disk.Lock lock = onFailure.add(Writer.lock(config.machine().disk(), root), Disk.Lock::close);
      Resources resources = onFailure.add(new Resources(), Resources::close);
      Store store = new Store(config, new Writer(root, config, resources), lock, resources);
      onFailure.keep();
      return store;
    }
  }

  public static boolean exists(Path path) {
    return Home.holdsStore(new RealMachine().disk(), path);
  }

  /** Takes one step of background work, and tells whether more of that kind may be due. */
  public boolean step(Step step) {
    return writing(
        () ->
            switch (step) {
              case LOG -> writer.committer.step();
              case APPLY -> writer.hotWriter.step();
              case COMPACT -> writer.compactor.step();
              case MERGE -> writer.merger.step();
            });
  }

  public Counters counters() {
    return writer.counters;
  }

  @Override
  public long commit(Batch batch) {
    enter();
    try {
      return writer.committer.commit(batch);
    } finally {
      users.release();
    }
  }

  @Override
  public CompletableFuture<Long> commitAsync(Batch batch) {
    return using(() -> writer.committer.commitAsync(batch, null));
  }

  @Override
  public CompletableFuture<Long> commitAfter(CompletableFuture<Long> previous, Batch batch) {
    return using(() -> writer.committer.commitAsync(batch, previous));
  }

  @Override
  public long version() {
    return using(writer.groups::version);
  }

  @Override
  public OptionalLong position(String source) {
    return using(() -> writer.groups.position(source));
  }

  @Override
  public Map<String, Long> positions() {
    return using(writer.groups::positions);
  }

  @Override
  public boolean directed() {
    return writer.home.settings().shape().directed();
  }

  @Override
  public boolean weighted() {
    return writer.home.settings().shape().weighted();
  }

  @Override
  public Combine combine() {
    return writer.home.settings().shape().combine();
  }

  @Override
  public Optional<TimeWindow> window() {
    return writer.home.settings().shape().window();
  }

  @Override
  public Optional<Instant> clock() {
    return using(() -> writer.groups.events().instant());
  }

  @Override
  public long maxCommitBytes() {
    return writer.log.maxBodyBytes();
  }

  @Override
  public int maxBatchUpdates() {
    return (int) Math.min(Limits.MAX_BATCH_UPDATES, maxCommitBytes() / BYTES_PER_UPDATE);
  }

  @Override
  public View view() {
    return writing(() -> views.view(writer.hotWriter.pin(writer.opening.versions::of)));
  }

  @Override
  public Watch watch(Algorithm algorithm, RunOptions options, Reading reading) {
    return using(() -> watches.add(algorithm, options, reading));
  }

  @Override
  public CycleWatch watchCycles(CycleQuery query, Reading reading, Consumer<Cycle> listener) {
    return using(() -> watches.add(query, reading, listener));
  }

  @Override
  public Snapshot snapshot(SnapshotOptions options) {
    try {
      return writing(
          () -> {
            writer.merger.beforeSnapshot();
            Snapshot snapshot = views.snapshot(writer.publisher.snapshot(options));
            if (options.full()) {
              writer.shrink();
            }
            return snapshot;
          });
    } finally {
      writer.background.wake();
    }
  }

  @Override
  public void merge() {
    try {
      while (step(Step.MERGE)) {
        writer.health.requireWriting();
      }
    } catch (CancellationException e) {
      throw new IllegalStateException("the store is closed", e);
    }
  }

  @Override
  public List<SnapshotInfo> snapshots() {
    return using(() -> Statuses.snapshots(writer.ledger.manifest()));
  }

  @Override
  public Snapshot openSnapshot(String nameOrVersion) {
    return using(
        () ->
            views.snapshot(
                writer.ledger.read(
                    manifest ->
                        writer.opening.versions.of(
                            manifest, new KeptSnapshots(manifest.cold()).find(nameOrVersion)))));
  }

  @Override
  public void dropSnapshot(String name) {
    write(() -> writer.publisher.drop(name));
  }

  @Override
  public void forEachLoggedEdge(Consumer<LoggedEdge> visitor) {
    using(
        () -> {
          try (LoggedCommits commits =
              new LoggedCommits(
                  writer.log,
                  writer.opening.keys,
                  writer.hotWriter.appliedVersion(),
                  ArenaSpace.contentOf(writer.home.settings().shape()))) {
            commits.forEach(visitor);
            return commits;
          }
        });
  }

  @Override
  public void bufferAll() {
    write(writer.hotWriter::bufferAll);
  }

  @Override
  public void flushAll() {
    write(writer.hotWriter::flushAll);
  }

  @Override
  public void compact() {
    write(
        () -> {
          writer.hotWriter.freeze(progress -> progress);
          writer.compactor.compact();
          writer.background.wake();
        });
  }

  @Override
  public long backup(Path destination) {
    if (!writer.medium.persistent()) {
      compact();
    } else if (writer.home.settings().batteryBacked()) {
      flushAll();
    }
    return using(
        () ->
            StoreMaintenance.backup(
                writer.home.root(), destination, config, writer.opening.hot::pin));
  }

  @Override
  public Status status() {
    return using(() -> Statuses.of(writer));
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try (Resources last = new Resources()) {
      last.add(users, RefCount::release);
      last.add(lock, Disk.Lock::close);
      last.add(removeMetrics, Runnable::run);
      writer.merger.cancel();
      watches.closeAll();
      writer.committer.finish();
      writer.background.stop();
      calls.writeLock().lock();
      try {
        views.closeAll();
        writer.finish();
      } finally {
        calls.writeLock().unlock();
      }
    }
  }

  private Version pin() {
    return writing(() -> writer.hotWriter.pin(writer.opening.versions::of));
  }

  private void enter() {
    if (closed.get() || !users.tryRetain()) {
      throw new IllegalStateException("the store is closed");
    }
  }

  private <T> T using(Supplier<T> call) {
    enter();
    try {
      return call.get();
    } finally {
      users.release();
    }
  }

  private <T> T writing(Supplier<T> call) {
    calls.readLock().lock();
    try {
      return using(call);
    } finally {
      calls.readLock().unlock();
    }
  }

  private void write(Runnable call) {
    writing(
        () -> {
          call.run();
          return call;
        });
  }
}
