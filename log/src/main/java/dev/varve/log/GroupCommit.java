package dev.varve.log;

import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Lets many threads share one fence. They queue their commits, and whichever finds the log idle
 * writes all that are waiting.
 *
 * @param <T> a commit
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding only saves time; nothing depends on it.
public final class GroupCommit<T extends GroupCommit.Member> {
  /** A queued commit. */
  public interface Member {
    /** Tells whether it has been written or refused. */
    boolean isDone();

    /** Returns the thread to wake when it is first in the queue and nobody is writing. */
    @Nullable Thread leader();
  }

  /** The longest that a leader waits for the others to come back. */
  private static final long GATHER_NANOS = 200_000;

  /**
   * A follower yields for a while before it sleeps: waking a whole group takes longer than a sync.
   */
  private static final int YIELDS = 40;

  private static final long YIELD_NANOS = 1_000_000;

  /**
   * A follower that nobody wakes, because an error has struck the leader, looks again after this.
   */
  private static final long LOOK_AGAIN_NANOS = 200_000_000;

  /** The queue grows by this many places at a time. */
  private static final int QUEUE_CHUNK = 256;

  /** Its one consumer is whoever holds {@link #writing}. */
  private final Queue<T> queue = new MpscUnboundedAtomicArrayQueue<>(QUEUE_CHUNK);

  private final ReentrantLock writing = new ReentrantLock();
  private final Function<Queue<T>, Runnable> writer;
  private final AtomicInteger waiting = new AtomicInteger();
  private final AtomicLong arrivals = new AtomicLong();

  /** The count of arrivals at which all who waited for the last group are back. */
  private long gathered;

  private long lastWriteNanos;

  /**
   * Creates an empty queue.
   *
   * @param writer takes commits off the queue and writes them. What it returns runs while the next
   *     group is already being written: it tells their owners, and clears the way if none could be
   *     taken
   */
  public GroupCommit(Function<Queue<T>, Runnable> writer) {
    this.writer = writer;
  }

  /** Queues a commit that somebody else will lead for. */
  public void add(T commit) {
    queue.add(commit);
  }

  /** Queues a commit and waits, or leads, until it is done. An interrupt is kept for the caller. */
  public void await(T commit) {
    waiting.incrementAndGet();
    queue.add(commit);
    arrivals.incrementAndGet();
    try {
      waitOrLead(commit);
    } finally {
      waiting.decrementAndGet();
    }
  }

  private void waitOrLead(T commit) {
    boolean interrupted = false;
    long start = System.nanoTime();
    for (int yields = 0; !commit.isDone(); ) {
      if (lead()) {
        continue;
      }
      if (yields++ < YIELDS && System.nanoTime() - start < YIELD_NANOS) {
        Thread.yield();
      } else {
        LockSupport.parkNanos(this, LOOK_AGAIN_NANOS);
        interrupted |= Thread.interrupted();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Writes one group, unless there is none or another thread is writing. */
  public boolean lead() {
    return !queue.isEmpty() && !writing.hasQueuedThreads() && writing.tryLock() && writeAndUnlock();
  }

  /** Runs {@code work} after the group that is being written, and before the next. */
  public void between(Runnable work) {
    writing.lock();
    try {
      work.run();
    } finally {
      writing.unlock();
      wakeNextLeader();
    }
  }

  /** Writes groups until none is queued or being written. */
  public void drain() {
    do {
      writing.lock();
    } while (writeAndUnlock());
  }

  /**
   * Threads that commit in a loop fall into two groups, one of which arrives while the other is
   * written. Waiting a part of a sync for the last group's owners makes them one, and halves the
   * syncs.
   */
  private Runnable write() {
    long start = System.nanoTime();
    long now = start;
    while (arrivals.get() < gathered && now - start < Math.min(lastWriteNanos, GATHER_NANOS)) {
      Thread.yield();
      now = System.nanoTime();
    }
    long arrived = arrivals.get();
    int owners = waiting.get();
    Runnable announce = writer.apply(queue);
    lastWriteNanos = System.nanoTime() - now;
    gathered = owners > 1 ? arrived + waiting.get() : 0;
    return announce;
  }

  private boolean writeAndUnlock() {
    Runnable announce;
    try {
      announce = queue.isEmpty() ? null : write();
    } finally {
      writing.unlock();
      wakeNextLeader();
    }
    if (announce != null) {
      announce.run();
    }
    return announce != null;
  }

  /** Whoever queued meanwhile found the log busy and went to sleep. */
  private void wakeNextLeader() {
    while (!queue.isEmpty() && writing.tryLock()) {
      T next = queue.peek();
      writing.unlock();
      if (next != null) {
        LockSupport.unpark(next.leader());
        return;
      }
    }
  }
}
