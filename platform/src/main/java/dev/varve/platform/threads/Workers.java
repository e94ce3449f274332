package dev.varve.platform.threads;

import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on a fixed number of threads, which start when first needed. Waiting for a
 * job ignores interrupts, because its tasks use memory that the caller frees afterwards.
 *
 * <p>Nobody waits for a free thread. The threads may all be in tasks that wait for the caller, or
 * for a lock that it holds, so a caller that finds them busy does its job itself.
 */
public final class Workers implements AutoCloseable {
  /** One piece of a job. */
  @FunctionalInterface
  public interface Task {
    /** Does piece {@code index}. Within a job, no two threads share a {@code worker} number. */
    void run(int worker, int index);
  }

  private final int count;
  private final boolean background;
  private final ThreadPoolExecutor threads;

  /** How many of the threads are in a task. */
  private final AtomicInteger busy = new AtomicInteger();

  /** Creates {@code count} workers, whose threads run on {@code node}. */
  public Workers(String name, int count, Node node) {
    this(name, count, node, false);
  }

  /**
   * If {@code background}, the threads have a low priority, so that a commit need not wait out
   * their time slices.
   */
  Workers(String name, int count, Node node, boolean background) {
    this.count = count;
    this.background = background;
    AtomicInteger started = new AtomicInteger();
    threads =
        new ThreadPoolExecutor(
            count,
            count,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work ->
                Thread.ofPlatform()
                    .daemon()
                    .name(name + "-" + started.getAndIncrement())
                    .unstarted(
                        () -> {
                          node.bindThread();
                          if (background && Native.AVAILABLE) {
                            Linux.giveWay();
                          }
                          work.run();
                        }));
  }

  /** Returns workers that do everything on the caller's thread. */
  public static Workers inline() {
    return new Workers("varve-inline", 1, Node.ANY);
  }

  public int count() {
    return count;
  }

  /**
   * Runs tasks 0 to {@code tasks - 1}, with the caller as one worker unless the work is in the
   * background. The first failure is thrown.
   */
  public void forEach(int tasks, Task task) {
    if (background && count > 1 && tasks > 1) {
      start(tasks, task).join();
      return;
    }
    Tasks job = new Tasks(tasks, task);
    help(job, Math.min(count, tasks) - 1);
    job.work(false);
    job.join();
  }

  /** Starts the tasks on the workers' own threads. If those are busy, joining runs them. */
  public Tasks start(int tasks, Task task) {
    Tasks job = new Tasks(tasks, task);
    help(job, Math.min(count, tasks));
    return job;
  }

  /** If a thread cannot be had, the job fails; but it still ends only when no task runs. */
  private void help(Tasks job, int helpers) {
    try {
      for (int helper = 0; helper < helpers; helper++) {
        threads.execute(() -> job.work(true));
      }
    } catch (RuntimeException | Error e) {
      job.failure = e;
      job.work(false);
    }
  }

  @Override
  public void close() {
    threads.shutdown();
  }

  /** Tasks under way. */
  public final class Tasks {
    private static final long REPORT_NANOS = 50_000_000;

    private final int tasks;
    private final Task task;
    private final AtomicInteger nextTask = new AtomicInteger();
    private final AtomicInteger nextWorker = new AtomicInteger();
    private final AtomicInteger ended = new AtomicInteger();
    private volatile @Nullable Thread waiter;
    private final @Nullable Supervision supervision = Supervision.current();
    private volatile @Nullable Throwable failure;

    private Tasks(int tasks, Task task) {
      this.tasks = tasks;
      this.task = task;
    }

    private void work(boolean pooled) {
      int worker = nextWorker.getAndIncrement();
      // A caller that has stepped in is one more than the threads, of which the last stays out.
      int index = worker < count ? nextTask.getAndIncrement() : tasks;
      if (index >= tasks) {
        return;
      }
      busy.addAndGet(pooled ? 1 : 0);
      int mine = 0;
      for (; index < tasks; index = nextTask.getAndIncrement(), mine++) {
        run(worker, index);
      }
      busy.addAndGet(pooled ? -1 : 0);
      // Nothing here allocates, so no error can keep the job from ending.
      if (ended.addAndGet(mine) == tasks) {
        LockSupport.unpark(waiter);
      }
    }

    private void run(int worker, int index) {
      try {
        if (failure == null) {
          if (supervision != null) {
            supervision.check();
          }
          task.run(worker, index);
        }
      } catch (RuntimeException | Error e) {
        failure = failure == null ? e : failure;
      }
    }

    /** A report that fails ends the job. */
    private void report(Supervision watching) {
      try {
        watching.report(Math.min(1, (double) nextTask.get() / tasks));
      } catch (RuntimeException | Error e) {
        failure = failure == null ? e : failure;
      }
    }

    /** Waits until every task has ended, and throws the first failure. One thread may wait. */
    public void join() {
      waiter = Thread.currentThread();
      boolean interrupted = false;
      while (ended.get() < tasks) {
        if (nextTask.get() == 0 && busy.get() == count) {
          work(false);
          continue;
        }
        LockSupport.parkNanos(this, REPORT_NANOS);
        if (supervision != null && failure == null && ended.get() < tasks) {
          report(supervision);
        }
        interrupted |= Thread.interrupted();
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      if (failure instanceof RuntimeException e) {
        throw e;
      }
      if (failure instanceof Error e) {
        throw e;
      }
    }
  }
}
