package dev.varve.store.commit;

import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Updates;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Translation;
import dev.varve.log.CommitEdges;
import dev.varve.log.GroupCommit;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A batch on its way into the log. After it is queued, only the thread that leads its group changes
 * it.
 */
final class Commit implements GroupCommit.Member {
  final Updates updates;
  final int size;
  final Map<String, Long> positions;

  /** The state of the events after it. */
  EventState state = EventState.NONE;

  /**
   * Whether it needs ids that are retired, and not only a look at how many vertices have expired.
   */
  volatile boolean lacksIds;

  /** How many vertices will have expired after it, or -1 until that has been looked at. */
  volatile int expiring = -1;

  Translation translation;
  final Outcome outcome = new Outcome();
  final long startNanos;

  /** The outcome of the commit that this one must not outlive. */
  final @Nullable Outcome previous;

  /** The thread that waits for the commit, or else the agent that leads for it. */
  volatile @Nullable Thread leader;

  /** Whether {@link #leader} is its caller. */
  volatile boolean awaited;

  KeyMark keysBefore = KeyMark.EMPTY;
  KeyMark keysAfter = KeyMark.EMPTY;
  int bodyBytes;

  /** Its events, once its keys have their ids. */
  @Nullable CommitEdges events;

  /** Its records, if a listener wants them. */
  @Nullable CommitEdges copy;

  long version;

  /** Why the ids that it needs could not be reclaimed. */
  volatile @Nullable RuntimeException obstacle;

  private volatile boolean done;

  Commit(Updates updates, Translation translation, @Nullable Outcome previous, long startNanos) {
    this.updates = updates;
    this.translation = translation;
    this.previous = previous;
    this.startNanos = startNanos;
    size = updates.size();
    positions = updates.positions().isEmpty() ? Map.of() : Map.copyOf(updates.positions());
  }

  @Override
  public boolean isDone() {
    return done;
  }

  @Override
  public @Nullable Thread leader() {
    return leader;
  }

  /** Gives the batch back, and lets a caller that waits go on. */
  void release() {
    updates.endCommit();
    done = true;
    if (awaited && !Thread.currentThread().equals(leader)) {
      LockSupport.unpark(leader);
    }
  }

  /** Completes the future. */
  void announce() {
    RuntimeException refusal = outcome.refusal;
    if (refusal == null) {
      outcome.complete(version);
    } else {
      outcome.completeExceptionally(refusal);
    }
  }

  /** The future of a commit. Its refusal is known in commit order, before the future is done. */
  static final class Outcome extends CompletableFuture<Long> {
    volatile @Nullable RuntimeException refusal;

    /** A queued commit cannot be taken back. */
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
      return false;
    }
  }
}
