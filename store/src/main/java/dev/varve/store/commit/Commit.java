package dev.varve.store.commit;

import dev.varve.core.internal.Updates;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Translation;
import dev.varve.log.CommitBody;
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
  final Map<String, Long> ownPositions;
  final @Nullable Events events;

  /** What its frame has: its own, and those of the clock. */
  Map<String, Long> positions;

  ClockKeeper.@Nullable Change clockChange;

  /** Whether an epoch has ended for its sake. */
  volatile boolean reclaimed;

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

  /** Its records, if a listener wants them. */
  CommitBody.@Nullable Edges copy;

  long version;

  /** Why the ids that it needs could not be reclaimed. */
  volatile @Nullable RuntimeException obstacle;

  private volatile boolean done;

  Commit(
      Updates updates,
      @Nullable Events events,
      Translation translation,
      @Nullable Outcome previous,
      long startNanos) {
    this.updates = updates;
    this.translation = translation;
    this.previous = previous;
    this.startNanos = startNanos;
    size = updates.size();
    this.events = events;
    ownPositions = updates.positions().isEmpty() ? Map.of() : Map.copyOf(updates.positions());
    positions = ownPositions;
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
