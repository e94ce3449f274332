package dev.varve.store.watch;

import static java.util.Objects.requireNonNull;

import dev.varve.log.CommitEdges;
import dev.varve.store.commit.DurableCommit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.function.IntSupplier;

/**
 * The commits that a watch has yet to cover. If they grow too many it keeps none, and the watch
 * runs afresh.
 */
final class Backlog implements DurableCommit.Listener {
  /** What a commit takes beside its records, as a number of records. */
  private static final int COST_OF_A_COMMIT = 16;

  private final Queue<DurableCommit> commits = new ArrayDeque<>();
  private final IntSupplier mostRecords;
  private long records;
  private long newest;

  /** The newest version that was not kept. */
  private long lost;

  /** The earliest time of an event that was not kept. */
  private long earliestLost = Long.MAX_VALUE;

  private boolean closed;

  Backlog(IntSupplier mostRecords) {
    this.mostRecords = mostRecords;
  }

  @Override
  public synchronized boolean hasRoom(int more) {
    return records + more + COST_OF_A_COMMIT <= mostRecords.getAsInt();
  }

  @Override
  public synchronized void accept(DurableCommit commit) {
    CommitEdges edges = commit.edges();
    newest = commit.version();
    if (edges != null && hasRoom(edges.count())) {
      commits.add(commit);
      records += edges.count() + COST_OF_A_COMMIT;
    } else {
      commits.add(commit);
      lose(commits);
      commits.clear();
      records = 0;
      lost = newest;
    }
    notifyAll();
  }

  /** Waits until a version is durable, and returns the newest that is. */
  synchronized long await(long version) throws InterruptedException {
    while (newest < version && !closed) {
      wait();
    }
    if (closed) {
      throw new CancellationException();
    }
    return newest;
  }

  /** Takes the commits after one version and up to another, unless some were not kept. */
  synchronized Optional<List<DurableCommit>> take(long after, long last) {
    List<DurableCommit> taken = new ArrayList<>();
    while (!commits.isEmpty() && commits.element().version() <= last) {
      DurableCommit commit = commits.remove();
      records -= requireNonNull(commit.edges()).count() + COST_OF_A_COMMIT;
      if (commit.version() > after) {
        taken.add(commit);
      }
    }
    if (taken.size() == last - after) {
      return Optional.of(taken);
    }
    lose(taken);
    return Optional.empty();
  }

  /** Notes the times of commits that will not be followed. */
  synchronized void lose(Collection<DurableCommit> given) {
    for (DurableCommit commit : given) {
      CommitEdges edges = commit.edges();
      if (edges != null && edges.events() != null) {
        earliestLost =
            Arrays.stream(edges.events().times(), 0, edges.count()).reduce(earliestLost, Math::min);
      }
    }
  }

  /**
   * Returns the earliest time of the events that were not kept, and forgets it if all of them are
   * in a version.
   */
  synchronized long earliestLost(long version) {
    long earliest = earliestLost;
    earliestLost = lost > version ? earliest : Long.MAX_VALUE;
    return earliest;
  }

  /** Tells whether a commit after this version was not kept. */
  synchronized boolean hasLostAfter(long version) {
    return lost > version;
  }

  synchronized void close() {
    closed = true;
    commits.clear();
    notifyAll();
  }
}
