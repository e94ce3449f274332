package dev.varve.query.parallel;

import dev.varve.platform.threads.Node;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The workers of one run: the calling thread, which is worker 0, and helpers. Helpers spin between
 * jobs, so a job of a few microseconds is worth sharing. No job waits for a helper to arrive.
 */
public final class Team implements AutoCloseable {
  /** Work is counted in edges. This much takes about as long as a few hand-offs between cores. */
  private static final long WORTH_SHARING = 2048;

  /** Long enough to hide the cost of claiming a task, and short enough to even the workers out. */
  private static final long TASK_WORK = 1 << 14;

  private static final int MOST_TASKS = 1 << 12;

  /** A waiting thread spins for this long, and then offers its processor to others. */
  private static final long SPIN_NANOS = 20_000;

  /** After this long it sleeps. */
  private static final long YIELD_NANOS = 1_000_000;

  /** One of a job's numbered pieces of work. */
  @FunctionalInterface
  public interface Task {
    /** No two threads have the same {@code worker} number. */
    void run(int worker, int index);
  }

  /** Work on at most {@link Ranges#BLOCK} positions. */
  @FunctionalInterface
  public interface Portion {
    void run(int worker, int from, int to);
  }

  private final Executor threads;
  private final List<Node> nodes;
  private final Runnable check;
  private final AtomicReferenceArray<@Nullable Thread> sleepers;
  private volatile @Nullable SharedJob current;
  private volatile boolean closed;
  private boolean started;

  /**
   * Creates a team, whose helpers start with its first shared job.
   *
   * @param nodes the NUMA nodes over which the helpers are spread, if there are several
   * @param check throws if the run is cancelled
   */
  public Team(int size, Executor threads, List<Node> nodes, Runnable check) {
    this.threads = threads;
    this.nodes = nodes;
    this.check = check;
    sleepers = new AtomicReferenceArray<>(size);
  }

  public int size() {
    return sleepers.length();
  }

  /** Tells whether that much work is spread over the workers. */
  public boolean shares(long work) {
    return size() > 1 && work >= WORTH_SHARING;
  }

  /** Returns how many tasks that much work should be cut into. */
  public int tasks(long work) {
    long few = Math.min(2L * size(), 2 * work / WORTH_SHARING);
    return shares(work) ? (int) Math.min(MOST_TASKS, Math.max(few, work / TASK_WORK)) : 1;
  }

  /** Runs the tasks, on the caller alone unless {@code shared}, and throws the first failure. */
  public void forEach(int tasks, boolean shared, Task task) {
    if (shared && tasks > 1 && size() > 1) {
      share(new SharedJob(tasks, size(), task, check));
      return;
    }
    for (int index = 0; index < tasks; index++) {
      check.run();
      task.run(0, index);
    }
  }

  /** Makes a task of each range, and covers it with blocks. */
  public void forBlocks(Ranges ranges, Portion block) {
    forEach(ranges.count(), true, (worker, index) -> cover(ranges, index, worker, block));
  }

  /** Covers one range with blocks. */
  public void cover(Ranges ranges, int index, int worker, Portion block) {
    for (int from = ranges.start(index), end = ranges.start(index + 1), to; from < end; from = to) {
      to = from + Math.min(Ranges.BLOCK, end - from);
      block.run(worker, from, to);
      if (to < end) {
        check.run();
      }
    }
  }

  /** Throws if the run is cancelled. Long tasks call it now and then. */
  public void check() {
    check.run();
  }

  @Override
  public void close() {
    closed = true;
    current = null;
    wakeHelpers();
  }

  private void share(SharedJob job) {
    current = job;
    if (started) {
      wakeHelpers();
    } else {
      started = true;
      startHelper(1);
    }
    job.work(0);
    await(0, job::isDone);

    job.throwFailure();
  }

  private void startHelper(int worker) {
    if (worker < size() && !closed) {
      threads.execute(() -> help(worker));
    }
  }

  /** Helpers start one another, as a tree. Neighbouring workers, and so shares, are on one node. */
  private void help(int worker) {
    startHelper(2 * worker);
    startHelper(2 * worker + 1);
    if (!nodes.isEmpty()) {
      nodes.get(worker * nodes.size() / size()).bindThread();
    }
    while (!closed) {
      SharedJob job = current;
      if (job != null && job.work(worker)) {
        wake(0);
      }
      await(worker, () -> closed || current != job);
    }
  }

  /** An interrupt is kept for the caller, to whom it means cancelling. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding lets the compiler and the writer run.
  private void await(int worker, BooleanSupplier ready) {
    boolean interrupted = false;
    for (long start = System.nanoTime(); !ready.getAsBoolean(); ) {
      long waited = System.nanoTime() - start;
      if (waited < SPIN_NANOS) {
        Thread.onSpinWait();
      } else if (waited < YIELD_NANOS) {
        Thread.yield();
      } else {
        sleepers.set(worker, Thread.currentThread());
        if (!ready.getAsBoolean()) {
          LockSupport.park(this);
          interrupted |= Thread.interrupted();
        }
        sleepers.set(worker, null);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void wakeHelpers() {
    for (int worker = 1; worker < size(); worker++) {
      wake(worker);
    }
  }

  private void wake(int worker) {
    LockSupport.unpark(sleepers.get(worker));
  }
}
