package dev.varve.store.commit;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.VarveException;
import dev.varve.core.internal.Updates;
import dev.varve.keys.Keys;
import dev.varve.keys.Translation;
import dev.varve.log.GroupCommit;
import dev.varve.platform.health.Counters;
import dev.varve.platform.threads.Node;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** The callers' side of a commit: it looks the keys up on their threads, and queues the result. */
public final class Committer implements AutoCloseable {
  /** Arrays of ids at least this long are reused. */
  private static final int LARGE = 1 << 14;

  /** What a queued commit costs beside its updates, as a number of updates. */
  private static final int COST_OF_A_COMMIT = 32;

  /** So many arrays serve the commits that a stream has under way. */
  private static final int SPARE_ARRAYS = 4;

  /** Makes room for the new keys of a commit. */
  @FunctionalInterface
  public interface Room {
    /**
     * Ends an epoch, if that pays or is {@code needed}, to reclaim the ids that are no vertices.
     * Returns how many of the others have no event in the window of a later clock.
     */
    int make(int epoch, boolean needed, long clock);
  }

  private final Throttle throttle;
  private final Counters counters;
  private final GroupWriter writer;

  /** A caller who leads a group writes the commits of others too, so it cannot cancel that. */
  private final GroupCommit<Commit> groups =
      new GroupCommit<>(queue -> Supervision.suspend(() -> write(queue)));

  private final Workers lookups;
  private final Queue<int[]> spareIds = new MpmcAtomicArrayQueue<>(SPARE_ARRAYS);
  private final AtomicLong queued = new AtomicLong();
  private final long maxQueued;
  private final Supplier<Instant> now;

  private volatile @Nullable Thread agent;
  private volatile Runnable onDurable = () -> {};
  private final Room reclaim;

  /** Lets one thread at a time reclaim ids for the first commit in the queue. */
  private final ReentrantLock reclaiming = new ReentrantLock();

  private volatile boolean closing;

  /**
   * A caller waits for its commit while more than {@code maxQueued} updates are queued.
   *
   * @param reclaim makes room for new keys
   */
  public Committer(
      GroupWriter writer,
      Throttle throttle,
      Room reclaim,
      long maxQueued,
      int threads,
      Supplier<Instant> now,
      Counters counters) {
    this.now = now;
    this.throttle = throttle;
    this.reclaim = reclaim;
    this.counters = counters;
    this.writer = writer;
    lookups = new Workers("varve-keys", threads, Node.ANY);
    this.maxQueued = maxQueued;
  }

  /** Says which thread leads when no caller is waiting, and what to do after each group. */
  public void drivenBy(Thread agent, Runnable onDurable) {
    this.agent = agent;
    this.onDurable = onDurable;
  }

  public long commit(Batch batch) {
    Commit commit = prepare(batch, null);
    await(commit);
    RuntimeException refusal = commit.outcome.refusal;
    if (refusal != null) {
      throw refusal;
    }
    return commit.version;
  }

  public CompletableFuture<Long> commitAsync(
      Batch batch, @Nullable CompletableFuture<Long> previous) {
    if (previous != null && !(previous instanceof Commit.Outcome)) {
      throw new IllegalArgumentException("that is not the future of a commit");
    }
    Commit commit;
    try {
      commit = prepare(batch, (Commit.Outcome) previous);
    } catch (VarveException e) {
      Commit.Outcome refused = new Commit.Outcome();
      refused.refusal = e;
      refused.completeExceptionally(e);
      return refused;
    }
    // What depends on a future may run on the agent's thread, and wait for this commit.
    if (queued.get() > maxQueued || Thread.currentThread().equals(agent)) {
      await(commit);
    } else {
      commit.leader = agent;
      groups.add(commit);
      LockSupport.unpark(agent);
      if (closing) {
        groups.drain();
      }
    }
    return commit.outcome;
  }

  /** Writes one group, if any commit is queued. */
  public boolean step() {
    return groups.lead();
  }

  /** Runs {@code work} while no commit is being written. */
  public void betweenCommits(Runnable work) {
    groups.between(work);
  }

  /** Writes what is queued, and refuses all that comes later. */
  public void finish() {
    closing = true;
    groups.drain();
    writer.close();
    groups.drain();
  }

  @Override
  public void close() {
    lookups.close();
  }

  private Commit prepare(Batch batch, Commit.@Nullable Outcome previous) {
    long start = System.nanoTime();
    Updates updates = Updates.of(batch);
    if (updates.hasWeights() && !writer.shape.weighted()) {
      throw new BadInputException(
          "the batch has weights, but the store is unweighted; leave them out or create a weighted"
              + " store");
    }
    writer.requireFits(updates.size(), writer.leastBytes(updates.size()));
    EventStamper.check(updates, writer.shape.steps(), now);
    throttle.admit(updates.size());
    Translation translation;
    try (Keys keys = writer.keys.pin()) {
      translation =
          new Translation(
              keys, updates, ids(2 * updates.size()), writer.shape.keepsTime(), lookups);
    }
    updates.beginCommit();
    queued.addAndGet(updates.size() + COST_OF_A_COMMIT);
    return new Commit(updates, translation, previous, start);
  }

  private void await(Commit commit) {
    commit.leader = Thread.currentThread();
    commit.awaited = true;
    groups.await(commit);
  }

  private int[] ids(int length) {
    int[] spare = length >= LARGE ? spareIds.poll() : null;
    return spare != null && spare.length >= length ? spare : new int[length];
  }

  private Runnable write(Queue<Commit> queue) {
    List<Commit> taken = writer.write(queue);
    if (taken.isEmpty()) {
      Commit first = queue.element();
      int epoch = writer.keys.peek().epoch();
      return () -> reclaimFor(first, epoch);
    }
    return () -> {
      try {
        count(taken);
      } finally {
        for (Commit commit : taken) {
          commit.release();
        }
        // Only now, because what depends on a future is the user's code and may take any time.
        taken.forEach(Commit::announce);
      }
    };
  }

  /** Runs outside the queue's lock, which comes after the publisher's. */
  private void reclaimFor(Commit first, int epoch) {
    reclaiming.lock();
    try {
      if (first.obstacle == null) {
        first.expiring =
            Supervision.suspend(() -> reclaim.make(epoch, first.lacksIds, first.state.clock()));
      }
    } catch (RuntimeException e) {
      first.obstacle = e;
    } finally {
      reclaiming.unlock();
    }
  }

  private void count(List<Commit> taken) {
    onDurable.run();
    long now = System.nanoTime();
    for (Commit commit : taken) {
      if (commit.translation.ids().length >= LARGE) {
        spareIds.offer(commit.translation.ids());
      }

      queued.addAndGet(-commit.size - COST_OF_A_COMMIT);
      counters.commitLatency.accept(now - commit.startNanos);
    }
  }
}
