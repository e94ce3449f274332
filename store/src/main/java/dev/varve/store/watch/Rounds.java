package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.platform.Resources;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Algorithm;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.standing.Standing;
import dev.varve.query.standing.WorkLimit;
import dev.varve.query.table.Table;
import dev.varve.query.table.TableResult;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.Version;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The work of one watch's thread: each round follows the commits since the last, or runs afresh if
 * that is cheaper.
 */
final class Rounds implements AutoCloseable {
  /**
   * A round may take this long in any case, since a full run of a small graph says little about the
   * next.
   */
  private static final long LEAST_NANOS = 20_000_000;

  /** About what a full run waits for its runs. */
  private static final Duration BUILDING_RUNS = Duration.ofMillis(100);

  /** So many changed edges are worth following in any graph. */
  private static final int FEW_CHANGES = 1 << 16;

  /** Following one takes as long as a full run takes for this many edges. */
  private static final int EDGES_PER_CHANGE = 16;

  private final Algorithm algorithm;
  private final RunOptions options;
  private final Watches store;
  private final Backlog backlog;
  private final Watches.Claim memory;
  private @Nullable Follower follower;

  /** The last result of an algorithm that runs again, for it to start from. */
  private @Nullable Result previous;

  private volatile int mostChanges;
  private final Backoff backoff = new Backoff();
  private final LastRuns lastRuns = new LastRuns();
  private long fullRunNanos;

  /** The last version that a round has taken on. */
  private long version = -1;

  Rounds(Algorithm algorithm, RunOptions options, Watches store, Watches.Claim memory) {
    this.algorithm = algorithm;
    this.options = options;
    this.store = store;
    this.memory = memory;
    mostChanges = algorithm instanceof LocalAlgorithm ? 0 : FEW_CHANGES;
    backlog = new Backlog(() -> mostChanges);
  }

  Backlog backlog() {
    return backlog;
  }

  long version() {
    return version;
  }

  /**
   * Returns how long the next full run should wait, so that a watch which cannot keep up leaves
   * most time to ingest.
   */
  long pauseNanos() {
    return version >= 0 && backlog.hasLostAfter(version) ? 3 * fullRunNanos : 0;
  }

  /**
   * Covers the commits up to {@code durable} at least, and returns the result for the caller to
   * close.
   */
  Result next(long durable) throws InterruptedException {
    Follower current = follower;
    follower = null;
    try (Resources onFailure = new Resources()) {
      if (current != null) {
        onFailure.add(current, Follower::close);
        Optional<Table> followed = follow(current, durable);
        if (followed.isPresent()) {
          onFailure.keep();
          follower = current;
          return new TableResult(followed.get());
        }
      }
    }
    take(durable);
    return runAfresh();
  }

  private Optional<Table> follow(Follower current, long durable) throws InterruptedException {
    List<DurableCommit> commits = take(durable);
    if (commits.isEmpty()) {
      return Optional.empty();
    }
    try (Resources resources = new Resources()) {
      Version events =
          current.needsEvents(commits) ? resources.add(store.pin(), Version::release) : null;
      if (events != null && events.number() > durable) {
        backlog.await(events.number());
        commits.addAll(take(events.number()));
      }
      long updates =
          commits.stream().mapToLong(commit -> requireNonNull(commit.edges()).count()).sum();
      DurableCommit last = commits.getLast();
      if (last.version() != version
          || last.epoch() != current.epoch()
          || (events != null && events.epoch() != current.epoch())
          || current.changedEdges() + updates > mostChanges
          || !backoff.tries(updates)) {
        return Optional.empty();
      }
      memory.resize(last.keys().ids(), mostChanges);
      Table table = current.follow(commits, events, Math.max(LEAST_NANOS, fullRunNanos / 2));
      // PageRank's sweeps are not given up half-way.
      if (table.summary().time().compareTo(current.fullRunTime().plus(BUILDING_RUNS)) > 0) {
        backoff.failed();
      } else {
        backoff.succeeded();
      }
      return Optional.of(table);
    } catch (WorkLimit.Exceeded e) {
      backoff.failed();
      return Optional.empty();
    }
  }

  /** Takes the commits up to a version on, and returns them; or none, if some were not kept. */
  private List<DurableCommit> take(long last) {
    List<DurableCommit> commits = backlog.take(version, last).orElse(List.of());
    version = Math.max(version, last);
    lastRuns.note(commits, mostChanges);
    return commits;
  }

  private Result runAfresh() {
    long start = System.nanoTime();
    boolean first = fullRunNanos == 0;
    Version pinned = store.pin();
    try {
      take(pinned.number());
      memory.resize(pinned.vertices().ids(), Math.min(FEW_CHANGES, mostChanges));
      return new Supervision(this::requireWanted, _ -> {}).run(() -> run(pinned, first));
    } finally {
      pinned.release();
      fullRunNanos = System.nanoTime() - start;
    }
  }

  private Result run(Version pinned, boolean first) {
    if (!(algorithm instanceof LocalAlgorithm) && !pinned.shape().keepsTime()) {
      lastRuns.advanceTo(pinned);
    }
    if (!Standing.follows(algorithm)) {
      Result result = pinned.run(algorithm, options.startFrom(previous));
      closePrevious();
      previous = result;
      return result.copy();
    }
    Follower fresh = new Follower(algorithm, pinned, options, first);
    follower = fresh;
    mostChanges =
        (int)
            Math.max(
                FEW_CHANGES, Math.min(pinned.edges() / EDGES_PER_CHANGE, memory.spareChanges()));
    return fresh.first();
  }

  private void requireWanted() {
    if (options.cancelWhen().getAsBoolean()) {
      throw new CancellationException();
    }
  }

  private void closePrevious() {
    if (previous != null) {
      previous.close();
    }
  }

  @Override
  public void close() {
    closePrevious();
    lastRuns.close();
    if (follower != null) {
      follower.close();
    }
  }
}
