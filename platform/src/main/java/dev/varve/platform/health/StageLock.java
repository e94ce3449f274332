package dev.varve.platform.health;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Lets one thread at a time work on a stage of the store. Each piece of work is a {@link
 * Health#step}.
 */
public final class StageLock {
  private final ReentrantLock lock = new ReentrantLock(true);
  private final Health health;

  public StageLock(Health health) {
    this.health = health;
  }

  public <T> T get(Supplier<T> work) {
    return holding(() -> health.step(work));
  }

  public void run(Runnable work) {
    get(
        () -> {
          work.run();
          return work;
        });
  }

  /** Holds the lock for work that may refuse its caller without stopping the store. */
  public <T> T holding(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
