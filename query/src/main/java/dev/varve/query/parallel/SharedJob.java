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

  /** Each worker's count of claimed tasks is on a cache line of its own: this many longs. */
  private static final int STRIDE = 8;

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
    for (int i = 0; i < workers; i++) {
      for (int index; (index = claim((worker + i) % workers)) >= 0; done++) {
        run(worker, index);
      }
    }
    return done > 0 && ended.addAndGet(done) == tasks;
  }

  boolean isDone() {
    return ended.get() == tasks;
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
    if ((long) COUNT.getOpaque(counters, at(owner)) >= size) {
      return -1;
    }
    long claimed = (long) COUNT.getAndAdd(counters, at(owner), 1L);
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

  private static int at(int worker) {
    return (worker + 1) * STRIDE;
  }
}
