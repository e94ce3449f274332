package dev.varve.query.loops;

import dev.varve.platform.memory.Outlined;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/**
 * Gathers full bins. The thread that fills one does so, under a lock for its number, so no vertex
 * value needs an atomic.
 */
final class Gathering {
  private static final int SPINS = 1000;

  private final ReentrantLock[] locks;

  Gathering(int threads) {
    locks =
        Stream.generate(ReentrantLock::new).limit(Bin.count(threads)).toArray(ReentrantLock[]::new);
  }

  /** Returns the number of bins that each thread fills. */
  int bins() {
    return locks.length;
  }

  /** Gathers a bin of that size. {@code next} is the caller's own part. */
  void gather(int number, Bin full, int size, EdgeRound round, FrontierBuilder.Part next) {
    ReentrantLock lock = locks[number];
    // A bin takes a few microseconds to gather, which is less than a sleep.
    for (int spins = 0; spins < SPINS && lock.isLocked(); spins++) {
      Thread.onSpinWait();
    }
    lock.lock();
    try {
      Outlined.run(() -> full.gather(size, round, next));
    } finally {
      lock.unlock();
    }
  }
}
