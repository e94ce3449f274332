package dev.varve.adjacency;

import dev.varve.keys.KeyMark;
import dev.varve.log.CommitBody;
import dev.varve.log.CommitPoint;
import dev.varve.log.LogRange;
import dev.varve.log.LogReader;
import dev.varve.log.LogWriter;
import dev.varve.log.Ring;
import dev.varve.platform.Resources;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.health.StageLock;
import dev.varve.platform.threads.Supervision;
import dev.varve.pmemstore.Generation;
import dev.varve.pmemstore.GenerationState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies the log to the hot graph, takes checkpoints and freezes generations, as its {@link
 * ApplyPolicy} says. Any thread may take these steps, one at a time. One that needs arenas lets go
 * of the lock while they are freed.
 */
public final class HotWriter implements AutoCloseable {

  /**
   * What the hot graph needs of the rest of the store.
   *
   * @param record makes a checkpoint durable
   * @param wakeCompactor says that a generation is frozen, or that its arenas will soon be needed
   * @param vacateArenas does a step towards vacant arenas in the pool
   */
  public record Hooks(Consumer<Checkpoint> record, Runnable wakeCompactor, Runnable vacateArenas) {}

  /**
   * How the log is used.
   *
   * @param overwritable whether it has to keep a commit only until that is applied
   * @param writesThrough whether a large backlog goes past the buffers
   */
  public record LogUse(LogWriter log, boolean overwritable, boolean writesThrough) {}

  /** A log of this size is not worth starting again. */
  private static final long SMALL_LOG_BYTES = 16 << 10;

  /**
   * After a batch of so many bytes the log leaves the resident set, without waiting for a
   * checkpoint.
   */
  private static final long EVICTED_FROM = 1 << 20;

  private final HotGraph hot;
  private final ArenaPool arenas;
  private final Hooks store;
  private final StageLock lock;
  private final Health health;
  private final Counters counters;
  private final Applier applier;
  private final LogWriter log;
  private LogReader reader;
  private final ApplyPolicy policy;
  private final boolean overwritable;
  private final GenerationAge age;

  /** The log that is being applied, and how far. */
  private LogReader source;

  private volatile long applied;

  /** The last version that is in a frozen generation or in a run. */
  private long frozenVersion;

  /**
   * The graph is at {@code start}, and its active generation has the commits after {@code
   * frozenVersion}.
   */
  public HotWriter(
      HotGraph hot,
      ArenaPool arenas,
      LogUse use,
      CommitPoint start,
      long frozenVersion,
      Hooks store,
      Health health,
      Counters counters) {
    this.hot = hot;
    this.arenas = arenas;
    this.frozenVersion = frozenVersion;
    this.store = store;
    this.health = health;
    this.counters = counters;
    lock = new StageLock(health);
    log = use.log;
    overwritable = use.overwritable;
    applier = new Applier(hot, start, hot.budget.threads(), _ -> true);
    age = new GenerationAge(hot.shape, hot.budget, start.events().clock());
    reader = new LogReader(log.ring());
    source = reader;
    policy = new ApplyPolicy(applier.space(), log, applier.batchEdges(), use.writesThrough);
  }

  /**
   * Applies what an earlier opening left in its log, if anything, and switches to the new log. That
   * is a checkpoint, so a crash during or after recovery finds either the old log whole or no need
   * for it.
   */
  public CommitPoint start(@Nullable LogRange replay) {
    if (replay != null) {
      source = replay.reader();
      applied = replay.start();
      while (!applyUpTo(replay.end())) {
        store.vacateArenas.run();
      }
    }
    source = reader;
    applied = 0;
    checkpoint(source.ring(), null);
    return applier.point();
  }

  public long appliedVersion() {
    return applier.version();
  }

  /** Returns the clock after the last commit that is applied. */
  public long clock() {
    return applier.events().clock();
  }

  public long durableVersion() {
    return Math.max(applier.version(), log.version());
  }

  /** Returns about how many bytes of durable commits are in no run yet. */
  public long unsettledBytes() {
    return backlog()
        + hot.bufferedBytes()
        + IntStream.range(0, hot.layout.arenas()).mapToLong(hot::arenaBytes).sum();
  }

  /** Tells whether so much waits that it is to be applied at once. */
  public boolean hasFullBatch() {
    return policy.isFull(backlog());
  }

  /** Takes a {@link #step}, unless the log has grown so fast that a full batch is on its way. */
  public boolean patientStep() {
    return (!policy.isFilling() || hasFullBatch()) && step();
  }

  /** Applies one batch, if there is any, and tells whether another is due at once. */
  public boolean step() {
    if (backlog() == 0) {
      return false;
    }
    withArenas(
        () -> {
          if (backlog() > 0 && !applyBatch(log.durable())) {
            return false;
          }
          if (isCheckpointDue()) {
            checkpoint(source.ring(), null);
          }
          return true;
        });
    return hasFullBatch();
  }

  /** Frees the log until it has room for a group of {@code bytes}. */
  public void makeRoom(long bytes) {
    long start = System.nanoTime();
    while (!log.hasRoom(bytes)) {
      withArenas(
          () -> {
            if (log.hasRoom(bytes)) {
              return true;
            } else if (backlog() > 0 && (overwritable || !isCheckpointDue())) {
              return applyBatch(log.durable());
            }
            checkpoint(source.ring(), null);
            return true;
          });
    }
    counters.logStalls.increment();
    counters.logStallNanos.add(System.nanoTime() - start);
  }

  /** Applies every durable commit. */
  public void bufferAll() {
    caughtUp(() -> {});
  }

  /** Does that, and takes a checkpoint. */
  public void flushAll() {
    caughtUp(() -> checkpoint(source.ring(), null));
  }

  /**
   * Pins the graph with every commit that is durable now. {@code taker} gets the last of them,
   * without its source positions, and the pins. No other commit is applied meanwhile.
   */
  public <T> T pin(BiFunction<CommitPoint, List<GenerationHistory>, T> taker) {
    List<T> taken = new ArrayList<>(1);
    policy.noteView();
    caughtUp(
        () -> {
          // A view of empty buffers has nothing to remember.
          if (hot.markBytes() > hot.budget.markBytes()) {
            flush();
          }
          CommitPoint at =
              new CommitPoint(applier.version(), applier.keys(), Map.of(), applier.events());
          taken.add(taker.apply(at, hot.pinAll()));
        });
    return taken.getFirst();
  }

  /**
   * Freezes every durable commit that is in no run yet, and runs {@code next} before any other is
   * applied.
   */
  public <T> T freeze(Function<CommitPoint, T> next) {
    long durable = log.version();
    List<T> result = new ArrayList<>(1);
    withArenas(
        () ->
            applyThrough(durable)
                && (applier.version() == frozenVersion || turnOver())
                && result.add(next.apply(applier.point())));
    return result.getFirst();
  }

  /**
   * Goes on in a new epoch, in which the keys are at {@code mark}. All commits are in runs, and
   * none is being written.
   *
   * @param install changes the rest of the store, while nobody can pin the graph
   */
  public void renumber(KeyMark mark, Runnable install) {
    lock.run(
        () -> {
          install.run();
          applier.renumber(mark);
        });
  }

  /**
   * Gives back the space of the log and the arenas, if all commits are in runs. None may be being
   * written.
   *
   * @param fresh makes a ring to take the place of the log's
   */
  public void shrink(Supplier<Ring> fresh) {
    lock.run(
        () -> {
          if (backlog() > 0 || applier.version() > frozenVersion) {
            return;
          }
          hot.active().trim();
          arenas.deleteVacant();
          if (log.ring().bytes() > SMALL_LOG_BYTES && log.durable() > 0) {
            Ring ring = fresh.get();
            log.restart(
                ring,
                () ->
                    store.record.accept(
                        new Checkpoint(applier.point(), ring, 0, List.of(hot.active().state()))));
            reader.close();
            reader = new LogReader(ring);
            source = reader;
            applied = 0;
          }
        });
  }

  /** Takes the last checkpoint, after which the store has no log. No commit may follow. */
  public void finish() {
    caughtUp(
        () -> {
          checkpoint(null, null);
          hot.active().trim();
          arenas.deleteUnused();
        });
  }

  @Override
  public void close() {
    try (applier) {
      reader.close();
    }
  }

  /** Returns the bytes of the log that are not applied yet. */
  private long backlog() {
    long position = applied;
    return log.durable() - position;
  }

  private boolean isCheckpointDue() {
    return policy.isCheckpointDue(applied, hot.buffers.lists() > 0);
  }

  private void caughtUp(Runnable next) {
    long durable = log.version();
    withArenas(
        () -> {
          boolean done = applyThrough(durable);
          if (done) {
            next.run();
          }
          return done;
        });
  }

  /**
   * Runs work under the lock, again and again until it no longer says that it lacks arenas. It is
   * the store's work, so a reader who happens to do it cannot cancel it.
   */
  private void withArenas(Supplier<Boolean> work) {
    while (!Supervision.suspend(() -> lock.get(work))) {
      long start = System.nanoTime();
      store.vacateArenas.run();
      counters.arenaStalls.increment();
      counters.arenaStallNanos.add(System.nanoTime() - start);
    }
  }

  /** Stops at that version, so that its caller waits for no later commit. */
  private boolean applyThrough(long version) {
    long end = applied;
    for (long at = applier.version(); at < version; at++) {
      end = source.frame(end).end();
    }
    return applyUpTo(end);
  }

  private boolean applyUpTo(long end) {
    while (applied < end) {
      if (!applyBatch(end)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Applies whole commits, unless that takes arenas and none are vacant. All the space that the
   * commits and a later flush can need is claimed first.
   */
  private boolean applyBatch(long end) {
    // A stream that outruns the compactor waits for it here, or the arenas would fill with what has
    // expired.
    if (age.isOver(2, applier.events().clock(), bytes()) && !turnOver()) {
      return false;
    }
    Applier.Commits most = applier.read(source, applied, end, policy.mostEdges(source.ring()));
    boolean through =
        policy.writesThrough(most) && applier.fitsAnywhere(most, hot.active().arenas().capacity());
    long limit = policy.bufferedEdges(source.ring());
    Applier.Commits commits =
        through || most.edges() <= limit ? most : applier.read(source, applied, end, limit);
    long[] space = applier.prepare(commits, through);
    if (!hot.active().hasRoom(space)) {
      if (!turnOver()) {
        return false;
      }
      space = applier.space(commits, through);
    }
    Generation active = hot.active();
    active.reserve(space);
    writeLines(
        () ->
            applied =
                through ? applier.writeThrough(commits, active) : applier.apply(commits, active));
    counters.writtenThrough.add(
        through ? commits.bodies().stream().mapToLong(CommitBody::edges).sum() : 0);
    counters.peakBufferBytes = Math.max(counters.peakBufferBytes, hot.memory.usedBytes());
    if (commits.bytes() >= EVICTED_FROM) {
      source.ring().evict();
    }
    if (overwritable && source == reader) {
      log.release(applied);
    }
    if (hot.memory.runsShort()) {
      flush();
    }
    if (age.isOver(1, applier.events().clock(), bytes()) && !turnOver()) {
      store.wakeCompactor.run();
    }
    if (arenas.isVacancyDue()) {
      store.wakeCompactor.run();
    }
    return true;
  }

  private long bytes() {
    return hot.active().bytes() + hot.bufferedBytes();
  }

  private void flush() {
    writeLines(() -> applier.flush(hot.active()));
    counters.flushes.increment();
  }

  private void writeLines(Runnable work) {
    Generation active = hot.active();
    long before = active.bytes();
    health.irrevocably(work);
    counters.arenaBytes.add(active.bytes() - before);
  }

  /** Freezes the active generation and starts the next, unless no arenas are vacant. */
  private boolean turnOver() {
    Generation next = arenas.newGeneration().orElse(null);
    if (next == null) {
      return false;
    }
    try (Resources onFailure = new Resources()) {
      checkpoint(source.ring(), onFailure.add(next, Generation::release));
      onFailure.keep();
    }
    age.restart(applier.events().clock(), bytes());
    hot.activate(next, applier.point());
    frozenVersion = applier.version();
    store.wakeCompactor.run();
    return true;
  }

  /**
   * Makes all applied commits durable outside the log, and names {@code successor} as the next
   * generation.
   */
  private void checkpoint(@Nullable Ring rest, @Nullable Generation successor) {
    flush();
    writeLines(hot.active()::persist);
    List<GenerationState> newest =
        Stream.concat(Stream.of(hot.active()), Stream.ofNullable(successor))
            .map(Generation::state)
            .toList();
    store.record.accept(new Checkpoint(applier.point(), rest, applied, newest));
    if (source == reader) {
      log.release(applied);
      log.ring().evict();
    }
    counters.checkpoints.increment();
  }
}
