package dev.varve.store;

import dev.varve.LoggedEdge;
import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.SnapshotOptions;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.DiskFullException;
import dev.varve.core.Limits;
import dev.varve.platform.Disk;
import dev.varve.platform.RealMachine;
import dev.varve.platform.RefCount;
import dev.varve.platform.Resources;
import dev.varve.recovery.Home;
import dev.varve.recovery.SnapshotState;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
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
  private final List<Agent> agents;
  private final Runnable removeMetrics;
  private final AtomicBoolean closed = new AtomicBoolean();

  /**
   * Shared by the calls that may write files, so that closing waits for them before it unlocks the
   * store.
   */
  private final ReentrantReadWriteLock calls = new ReentrantReadWriteLock();

  private volatile boolean tookSnapshot;

  private Store(Config config, Writer writer, Disk.Lock lock, Resources resources) {
    this.config = config;
    this.writer = writer;
    this.lock = lock;
    removeMetrics = config.registry == null ? () -> {} : Metrics.bind(config.registry, writer);
    users = new RefCount(resources.transfer()::close);
    agents = config.machine().allowsThreads() ? Agents.start(writer) : List.of();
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
    return writing(Agents.stepper(writer, step)::getAsBoolean);
  }

  public Counters counters() {
    return writer.writing.counters();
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
    return writer.tiers.shape.directed();
  }

  @Override
  public boolean weighted() {
    return writer.tiers.shape.weighted();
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
    return writing(() -> views.view(writer.pipeline.view()));
  }

  @Override
  public Snapshot snapshot(SnapshotOptions options) {
    tookSnapshot = true;
    return writing(() -> views.snapshot(writer.publisher.snapshot(options)));
  }

  @Override
  public List<SnapshotInfo> snapshots() {
    return using(() -> new Catalog(writer.writing.ledger().manifest().cold()).list());
  }

  @Override
  public Snapshot openSnapshot(String nameOrVersion) {
    return using(
        () ->
            views.snapshot(
                writer
                    .writing
                    .ledger()
                    .read(
                        manifest -> {
                          SnapshotState found = new Catalog(manifest.cold()).find(nameOrVersion);
                          return writer.tiers.withRuns(
                              found.runs(),
                              runs -> Cut.of(writer.tiers, found.version(), found.keys(), runs));
                        })));
  }

  @Override
  public void dropSnapshot(String name) {
    write(() -> writer.publisher.drop(name));
  }

  @Override
  public void forEachLoggedEdge(Consumer<LoggedEdge> visitor) {
    using(
        () -> {
          try (LoggedCommits commits = writer.pipeline.logged()) {
            commits.forEach(writer.tiers.keys, visitor);
            return commits;
          }
        });
  }

  @Override
  public void bufferAll() {
    write(writer.pipeline::bufferAll);
  }

  @Override
  public void flushAll() {
    write(writer.pipeline::flushAll);
  }

  @Override
  public void compact() {
    write(
        () -> {
          writer.pipeline.frozen(progress -> progress);
          writer.compactor.compact();
        });
  }

  @Override
  public long backup(Path destination) {
    if (!writer.writing.medium().persistent()) {
      compact();
    } else if (writer.tiers.home.settings().batteryBacked()) {
      flushAll();
    }
    return using(() -> Copies.backup(writer.tiers.home.root(), destination, config));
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
      writer.committer.finish();
      agents.forEach(Agent::stop);
      calls.writeLock().lock();
      try {
        views.closeAll();
        finish();
      } finally {
        calls.writeLock().unlock();
      }
    }
  }

  private void finish() {
    boolean persistent = writer.writing.medium().persistent();
    if (persistent && writer.writing.health().failure().isPresent()) {
      return; // The failure has been reported, and the next opening recovers all that was
      // acknowledged.
    }
    if (!persistent
        && writer.groups.version() > writer.writing.ledger().manifest().cold().newest().version()) {
      writer.publisher.snapshot(SnapshotOptions.defaults()).users.release();
      tookSnapshot = true;
    }
    try {
      writer.pipeline.finish();
      writer.compactor.finish();
      if (tookSnapshot) {
        writer.publisher.finish();
      }
    } catch (DiskFullException e) {
      // The rest is only tidying up, which the next opening does, unless buffers hold the only
      // copy.
      long checkpoint = writer.writing.ledger().manifest().hot().checkpoint().version();
      if (writer.tiers.home.settings().batteryBacked()
          && persistent
          && checkpoint < writer.groups.version()) {
        throw e;
      }
    }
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
