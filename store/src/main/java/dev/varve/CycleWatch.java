package dev.varve;

import dev.varve.store.watch.StoreCycleWatch;
import java.time.Duration;
import java.util.Optional;

/**
 * Reports each cycle once, when the commit that completes it is durable. That may be a late event
 * in the middle of the cycle. Cycles that were whole before the watch began are left to {@link
 * View#forEachCycle}.
 *
 * <p>It works on a thread of its own and holds up no commit. If it falls millions of events behind,
 * it searches the store from the earliest of those. Then it may report a cycle again, and the
 * store's warnings say so.
 */
public sealed interface CycleWatch extends AutoCloseable permits StoreCycleWatch {
  /** Returns the last version whose cycles have all been reported. */
  long version();

  /**
   * Waits until that is this version, and returns false if it takes too long. It throws the {@link
   * #failure}, if there is one.
   */
  boolean await(long version, Duration patience) throws InterruptedException;

  /**
   * Returns why the watch has ended, if it has: its listener threw, or the store could not be read.
   */
  Optional<RuntimeException> failure();

  /** Stops the watch. Closing the store closes its watches. */
  @Override
  void close();
}
