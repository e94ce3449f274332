package dev.varve.log;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets many threads share one fence. They queue their commits, and whichever finds the log idle
 * writes all that are waiting.
 *
 * @param <T> a commit
 */
public final class GroupCommit<T extends GroupCommit.Member> {
  /** A queued commit. */
  public interface Member {
    /** Tells whether it has been written or refused. */
    boolean isDone();

    /** Returns the thread to wake when it is first in the queue and nobody is writing. */
    @Nullable Thread leader();
  }

  private final Queue<T> queue = new ConcurrentLinkedQueue<>();
  private final ReentrantLock writing = new ReentrantLock();
  private final Function<Queue<T>, Runnable> writer;

  /**
   * Creates an empty queue.
   *
   * @param writer takes at least one commit off the queue and writes them; what it returns tells
   *     their owners, and runs while the next group is already being written
   */
  public GroupCommit(Function<Queue<T>, Runnable> writer) {
    this.writer = writer;
  }

  public void add(T commit) {
    queue.add(commit);
  }

  /** Waits, or leads, until a queued commit is done. An interrupt is kept for the caller. */
  public void await(T commit) {
    boolean interrupted = false;
    while (!commit.isDone()) {
      if (!lead()) {
        LockSupport.park(this);
        interrupted |= Thread.interrupted();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Writes one group, unless there is none or another thread is writing. */
  public boolean lead() {
    return !queue.isEmpty() && writing.tryLock() && writeAndUnlock();
  }

  /** Writes groups until none is queued or being written. */
  public void drain() {
    do {
      writing.lock();
    } while (writeAndUnlock());
  }

  private boolean writeAndUnlock() {
    Runnable announce;
    try {
      announce = queue.isEmpty() ? null : writer.apply(queue);
    } finally {
      writing.unlock();
      // Whoever queued meanwhile found the log busy and went to sleep.
      T next = queue.peek();
      if (next != null) {
        LockSupport.unpark(next.leader());
      }
    }
    if (announce != null) {
      announce.run();
    }
    return announce != null;
  }
}
