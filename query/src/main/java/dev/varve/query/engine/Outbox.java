package dev.varve.query.engine;

import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Values on their way from one thread's scatter to gather: Blaze's online binning. Each target
 * belongs to a bin, and a thread gathers a full bin while it holds that bin's lock. So no vertex
 * value needs an atomic, and a lock is taken once for thousands of edges.
 */
final class Outbox {
  /** The loops post at most this many values between two looks at the size. */
  static final int STEP = 1024;

  /** Bins take turns in blocks of vertices, since whole ranges would put all hubs in the first. */
  private static final int BLOCK_SHIFT = 8;

  private static final int BINNED_VALUES = 1 << 15;

  final int[] targets = new int[2 * STEP];
  final double[] values = new double[2 * STEP];
  int size;

  private final ReentrantLock[] locks;
  private final NextFrontier.Part next;
  private final int[] filled;
  private int[][] binTargets = {};
  private double[][] binValues = {};
  private @Nullable Step step;
  private boolean binning;

  Outbox(ReentrantLock[] locks, NextFrontier.Part next) {
    this.locks = locks;
    this.next = next;
    filled = new int[locks.length];
  }

  /** Returns the locks of the bins that {@code threads} outboxes share. */
  static ReentrantLock[] locks(int threads) {
    ReentrantLock[] locks = new ReentrantLock[Math.min(256, Integer.highestOneBit(threads) * 8)];
    for (int bin = 0; bin < locks.length; bin++) {
      locks[bin] = new ReentrantLock();
    }
    return locks;
  }

  /** Starts on a step. Without other threads, values are gathered as they are. */
  void begin(Step step, boolean shared) {
    this.step = step;
    binning = shared;
    if (shared && binTargets.length == 0) {
      binTargets = new int[locks.length][BINNED_VALUES / locks.length];
      binValues = new double[locks.length][BINNED_VALUES / locks.length];
    }
  }

  /** Passes the first {@code count} values on, and returns the new size. */
  int deliver(int count) {
    if (!binning) {
      gather(targets, values, count);
      return 0;
    }
    int mask = locks.length - 1;
    for (int i = 0; i < count; i++) {
      int bin = targets[i] >>> BLOCK_SHIFT & mask;
      int at = filled[bin]++;
      binTargets[bin][at] = targets[i];
      binValues[bin][at] = values[i];
      if (at + 1 == binTargets[bin].length) {
        empty(bin);
      }
    }
    return 0;
  }

  /** Gathers all that is left. */
  void flush() {
    size = size == 0 ? 0 : deliver(size);
    for (int bin = 0; binning && bin < locks.length; bin++) {
      if (filled[bin] > 0) {
        empty(bin);
      }
    }
  }

  private void empty(int bin) {
    ReentrantLock lock = locks[bin];
    // A bin takes a few microseconds to gather, which is less than a sleep.
    for (int spins = 0; spins < 1000 && lock.isLocked(); spins++) {
      Thread.onSpinWait();
    }
    lock.lock();
    try {
      gather(binTargets[bin], binValues[bin], filled[bin]);
    } finally {
      filled[bin] = 0;
      lock.unlock();
    }
  }

  private void gather(int[] to, double[] what, int count) {
    Step current = Objects.requireNonNull(step);
    next.addOwned(to, current.loops.gather(current.function, to, what, count));
  }
}
