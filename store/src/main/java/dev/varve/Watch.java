package dev.varve;

import dev.varve.query.Changes;
import dev.varve.query.Result;
import dev.varve.store.watch.StoreWatch;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * An algorithm's result that stays current while commits arrive. Any number of threads may share
 * it.
 *
 * {@snippet :
 * try (Watch hops = store.watch(new Bfs("ada"))) {
 *   long version = store.commit(new Batch().add("ada", "grace"));
 *   try (Result result = hops.await(version)) {
 *     result.value("grace");
 *   }
 * }
 * }
 *
 * <p>It works on a thread of its own and holds up no commit. One that falls behind covers several
 * commits in a round. Results never change, cost little to take, and are closed by whoever takes
 * them. While the source of a BFS or SSSP is no vertex, all distances are infinite. Use after
 * {@link #close} is an {@link IllegalStateException}.
 */
public sealed interface Watch extends AutoCloseable permits StoreWatch {
  /** A listener's place with a watch. */
  interface Subscription extends AutoCloseable {
    /** Ends the calls. One that is under way finishes. */
    @Override
    void close();
  }

  /**
   * Returns the last version that a round has covered, be it with a result or a failure; -1 before
   * the first.
   */
  long version();

  /**
   * Returns the newest result, and waits only for the first. It throws the {@link #failure}, if
   * there is one.
   */
  Result result();

  /** Waits for a round that includes the commit with this version, and then does the same. */
  Result await(long version) throws InterruptedException;

  /** Does the same, and returns nothing if that takes too long. */
  Optional<Result> await(long version, Duration patience) throws InterruptedException;

  /**
   * Returns the result of an earlier version, if a round ended there and it is among the few that
   * are still kept.
   */
  Optional<Result> resultAt(long version);

  /**
   * Tells a listener of the whole result, and then of what changes, on a thread of its own. What
   * changes during a call comes merged in the next. The changes can be read during the call. A
   * listener that throws is dropped, and the store's warnings say so.
   */
  Subscription onChange(Consumer<Changes> listener);

  /** Returns why the last round failed, if it did. The watch tries again after the next commit. */
  Optional<RuntimeException> failure();

  /**
   * Stops the watch. Results that were taken stay readable. Closing the store closes its watches.
   */
  @Override
  void close();
}
