package dev.varve.query.loops;

import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * What becomes of full bins. No two threads gather for one bin number at once, so no vertex value
 * needs an atomic.
 */
interface Gathering extends AutoCloseable {
  /** Returns the number of bins that each thread fills. */
  int bins();

  /** Runs work that scatters, and returns when all that it handed over is gathered. */
  default void during(EdgeRound round, Runnable scatter) {
    scatter.run();
  }

  /** Takes a bin of that size, and returns an empty one. {@code next} is the caller's own part. */
  Bin exchange(int number, Bin full, int size, EdgeRound round, FrontierBuilder.Part next);

  @Override
  default void close() {}

  /** The thread that fills a bin gathers it, under a lock that it takes once for the whole bin. */
  final class ByScatterers implements Gathering {
    private static final int SPINS = 1000;

    private final ReentrantLock[] locks;

    ByScatterers(int threads) {
      locks =
          Stream.generate(ReentrantLock::new)
              .limit(Bin.count(threads))
              .toArray(ReentrantLock[]::new);
    }

    @Override
    public int bins() {
      return locks.length;
    }

    @Override
    public Bin exchange(
        int number, Bin full, int size, EdgeRound round, FrontierBuilder.Part next) {
      ReentrantLock lock = locks[number];
      // A bin takes a few microseconds to gather, which is less than a sleep.
      for (int spins = 0; spins < SPINS && lock.isLocked(); spins++) {
        Thread.onSpinWait();
      }
      lock.lock();
      try {
        full.gather(size, round, next);
        return full;
      } finally {
        lock.unlock();
      }
    }
  }
}
