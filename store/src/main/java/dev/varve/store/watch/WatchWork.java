package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.core.Reading;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Supervision;
import dev.varve.query.Algorithm;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.result.RunResult;
import dev.varve.query.standing.Standing;
import dev.varve.query.standing.WorkLimit;
import dev.varve.query.table.PagedResult;
import dev.varve.store.commit.DurableCommit;
import dev.varve.store.view.Version;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The work of one watch's thread: each round follows the commits since the last, or runs afresh if
 * that is cheaper.
 */
final class WatchWork implements AutoCloseable {
  /**
   * A round may take this long in any case, since a full run of a small graph says little about the
   * next.
   */
  private static final long LEAST_NANOS = 20_000_000;

  /** About what a full run waits for its runs, and for each event that they are built from. */
  private static final long LEAST_BUILD_NANOS = 100_000_000;

  private static final long BUILD_NANOS_PER_EVENT = 400;

  /** So many changed edges are worth following in any graph. */
  private static final int FEW_CHANGES = 1 << 16;

  /** Following one takes as long as a full run takes for this many edges. */
  private static final int EDGES_PER_CHANGE = 16;

  private final Algorithm algorithm;
  private final RunOptions options;
  private final Reading reading;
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
  private long buildNanos;

  /**
   * Whether the last commits changed so much of a window that following the next is not worth
   * preparing.
   */
  private boolean churning;

  /** The last version that a round has taken on. */
  private long version = -1;

  WatchWork(
      Algorithm algorithm,
      RunOptions options,
      Reading reading,
      Watches store,
      Watches.Claim memory) {
    this.algorithm = algorithm;
    this.options = options;
    this.reading = reading;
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
        Optional<PagedResult> followed = follow(current, durable);
        if (followed.isPresent()) {
          onFailure.keep();
          follower = current;
          return new RunResult(followed.get());
        }
      }
    }
    take(durable);
    return runAfresh();
  }

  private Optional<PagedResult> follow(Follower current, long durable) throws InterruptedException {
    List<DurableCommit> commits = take(durable);
    if (commits.isEmpty() || !fits(current, commits) || !backoff.tries(updates(commits))) {
      return Optional.empty();
    }
    try {
      current.begin(Math.max(LEAST_NANOS, Math.max(fullRunNanos, buildNanos) / 2));
      apply(current, commits);
      if (current.needsVersion() && !settle(current)) {
        return Optional.empty();
      }
      PagedResult table = current.finish(version);
      // PageRank's sweeps are not given up half-way.
      if (table
              .summary()
              .time()
              .compareTo(current.fullRunTime().plusNanos(LEAST_BUILD_NANOS + buildNanos))
          > 0) {
        backoff.tookTooLong();
      } else {
        backoff.succeeded();
      }
      return Optional.of(table);
    } catch (WorkLimit.Exceeded e) {
      backoff.failed();
      return Optional.empty();
    }
  }

  /** Follows up to the store's newest version, and looks up in that what is in doubt. */
  private boolean settle(Follower current) throws InterruptedException {
    Version pinned = store.pin(reading);
    try {
      if (pinned.number() > version) {
        backlog.await(pinned.number());
        List<DurableCommit> more = take(pinned.number());
        if (more.isEmpty() || !fits(current, more)) {
          return false;
        }
        apply(current, more);
      }
      return pinned.epoch() == current.epoch() && current.settle(pinned, mostChanges);
    } finally {
      pinned.release();
    }
  }

  private boolean fits(Follower current, List<DurableCommit> commits) {
    DurableCommit last = commits.getLast();
    boolean fits =
        last.epoch() == current.epoch()
            && current.changedEdges() + updates(commits) <= mostChanges
            && last.keys().ids() <= memory.mostIds();
    if (fits) {
      memory.resize(last.keys().ids(), mostChanges);
    }
    return fits;
  }

  private void apply(Follower current, List<DurableCommit> commits) {
    for (DurableCommit commit : commits) {
      current.apply(commit, store.filter(reading, commit.state()));
    }
  }

  private static long updates(List<DurableCommit> commits) {
    return commits.stream().mapToLong(commit -> requireNonNull(commit.edges()).count()).sum();
  }

  /** Takes the commits up to a version on, and returns them; or none, if some were not kept. */
  private List<DurableCommit> take(long last) {
    List<DurableCommit> commits = backlog.take(version, last).orElse(List.of());
    if (last > version && version >= 0) {
      churning =
          store.shape().keepsTime() && (commits.isEmpty() || updates(commits) > mostChanges / 4);
    }
    version = Math.max(version, last);
    lastRuns.note(commits, mostChanges);
    return commits;
  }

  private Result runAfresh() {
    long start = System.nanoTime();
    boolean first = fullRunNanos == 0;
    store.reclaimTo(memory.mostIds());
    Version pinned = store.pin(reading);
    try {
      take(pinned.number());
      long events = store.shape().keepsTime() ? pinned.layers().events().count() : 0;
      buildNanos = events * BUILD_NANOS_PER_EVENT;
      memory.resize(
          pinned.layers().vertices().ids() - pinned.layers().vertices().retired(),
          Math.min(FEW_CHANGES, mostChanges));
      return new Supervision(this::requireWanted, _ -> {}).run(() -> run(pinned, first));
    } finally {
      pinned.release();
      fullRunNanos = System.nanoTime() - start;
    }
  }

  private Result run(Version pinned, boolean first) {
    if (!(algorithm instanceof LocalAlgorithm)
        && !pinned.shape().keepsTime()
        && pinned.layers().isWhole()) {
      lastRuns.advanceTo(pinned);
    }
    // A search waits for its source, and for any other algorithm that is an error.
    boolean waits = algorithm instanceof Bfs || algorithm instanceof Sssp;
    if (!Standing.follows(algorithm)
        || (!waits && (churning || !algorithm.sources().stream().allMatch(pinned::has)))) {
      Result result = pinned.run(algorithm, options.startFrom(previous));
      closePrevious();
      previous = result;
      return result.copy();
    }
    pinned.toRuns(true);
    mostChanges =
        (int)
            Math.max(
                FEW_CHANGES, Math.min(pinned.edges() / EDGES_PER_CHANGE, memory.spareChanges()));
    Follower fresh = new Follower(algorithm, pinned, options, first, mostChanges);
    follower = fresh;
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
