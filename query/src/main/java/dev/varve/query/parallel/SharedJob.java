package dev.varve.query.parallel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Tasks under way on several workers. A worker's own share is the same part of every job, so what
 * it wrote in one round is in its cache, and on its node, in the next.
 */
final class SharedJob {
  private static final VarHandle COUNT = MethodHandles.arrayElementVarHandle(long[].class);

  /** Each worker's counters are on a cache line of their own: this many longs. */
  private static final int STRIDE = 8;

  private static final int CLAIMED = 0;
  private static final int TASK_NANOS = 1;
  private static final int LONGEST_NANOS = 2;

  private final int tasks;
  private final int workers;
  private final Team.Task task;
  private final Runnable check;
  private final long[] counters;
  private final AtomicInteger ended = new AtomicInteger();
  private volatile @Nullable Throwable failure;

  SharedJob(int tasks, int workers, Team.Task task, Runnable check) {
    this.tasks = tasks;
    this.workers = workers;
    this.task = task;
    this.check = check;
    counters = new long[(workers + 1) * STRIDE];
  }

  /** Runs tasks until all are claimed, and tells whether that ended the job. */
  boolean work(int worker) {
    int done = 0;
    long start = System.nanoTime();
    long now = start;
    long longest = 0;
    for (int i = 0; i < workers; i++) {
      for (int index; (index = claim((worker + i) % workers)) >= 0; done++) {
        run(worker, index);
        long before = now;
        now = System.nanoTime();
        longest = Math.max(longest, now - before);
      }
    }
    if (done == 0) {
      return false;
    }
    counters[at(worker, TASK_NANOS)] = now - start;
    counters[at(worker, LONGEST_NANOS)] = longest;
    return ended.addAndGet(done) == tasks;
  }

  boolean isDone() {
    return ended.get() == tasks;
  }

  long taskNanos() {
    long sum = 0;
    for (int worker = 0; worker < workers; worker++) {
      sum += counters[at(worker, TASK_NANOS)];
    }
    return sum;
  }

  long longestTaskNanos() {
    long longest = 0;
    for (int worker = 0; worker < workers; worker++) {
      longest = Math.max(longest, counters[at(worker, LONGEST_NANOS)]);
    }
    return longest;
  }

  void throwFailure() {
    switch (failure) {
      case null -> {}
      case RuntimeException e -> throw e;
      case Error e -> throw e;
      default -> throw new UndeclaredThrowableException(failure);
    }
  }

  /** Returns the next task of a worker's share, or -1. */
  private int claim(int owner) {
    long first = (long) tasks * owner / workers;
    long size = tasks * (owner + 1L) / workers - first;
    if ((long) COUNT.getOpaque(counters, at(owner, CLAIMED)) >= size) {
      return -1;
    }
    long claimed = (long) COUNT.getAndAdd(counters, at(owner, CLAIMED), 1L);
    return claimed < size ? (int) (first + claimed) : -1;
  }

  /** A failure is kept, because the caller must not free memory that other tasks still use. */
  private void run(int worker, int index) {
    try {
      if (failure == null) {
        check.run();
        task.run(worker, index);
      }
    } catch (Throwable thrown) {
      failure = failure == null ? thrown : failure;
    }
  }

  private static int at(int worker, int counter) {
    return (worker + 1) * STRIDE + counter;
  }
}
