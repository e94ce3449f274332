package dev.varve.store;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Lets the callers of one stage take turns, each of which is a {@link Health#step}. */
final class Turns {
  private final ReentrantLock lock = new ReentrantLock(true);
  private final Health health;

  Turns(Health health) {
    this.health = health;
  }

  <T> T get(Supplier<T> work) {
    return holding(() -> health.step(work));
  }

  void run(Runnable work) {
    get(
        () -> {
          work.run();
          return work;
        });
  }

  /** Takes a turn for work that may refuse its caller without stopping the store. */
  <T> T holding(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
