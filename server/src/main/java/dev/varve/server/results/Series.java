package dev.varve.server.results;

import dev.varve.platform.threads.Supervision;
import dev.varve.query.Result;
import dev.varve.server.http.Call;
import dev.varve.server.http.Refusal;
import dev.varve.server.http.Reply;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Optional;

/** The results of one algorithm, version after version: those of the schedule, or of a watch. */
public sealed interface Series permits Schedule, ServedWatch {
  /** How many of the top entries the status has. */
  int SHOWN = 10;

  /** How long a request waits for a version. */
  Duration LONGEST_WAIT = Duration.ofSeconds(20);

  /** How soon a request that waits notices that the service stops. */
  Duration PATIENCE = Duration.ofMillis(200);

  /** Refuses a series that has no algorithm, or no longer has one. */
  void requireAny();

  /** Returns the last version that a round has covered, or -1. */
  long version();

  /** Returns why the last round failed, if it did. */
  Optional<String> error();

  /** Waits until a round has covered a version. It may return earlier. */
  void await(long version, Duration patience) throws InterruptedException;

  /** Returns the newest result, which the caller closes. */
  Optional<Result> newest();

  /** Does the same for an earlier one, if it is still kept. */
  Optional<Result> at(long version);

  /**
   * Returns what is added to a version to give the id of its event. Each series draws its own, so
   * an id from another one, or a bare version, names none of its results.
   */
  long idOffset();

  /** Draws an offset with which JavaScript still reads every id exactly. */
  static long newIdOffset() {
    return new SecureRandom().nextLong(1L << 50, 1L << 52);
  }

  /** Answers with the part of the newest result that a request asks for. */
  Reply read(Call call);

  /** Waits for the version that a request names with {@code await}. */
  default void awaitAsked(Call call) {
    call.arguments()
        .number("await", 0, Long.MAX_VALUE)
        .ifPresent(version -> awaitFor(call, version));
  }

  /** Ends a request that has waited too long since a {@link System#nanoTime}, or in vain. */
  static void requireWaiting(Call call, long start, long awaited) {
    Supervision.poll();
    if (call.pass().isStopping() || System.nanoTime() - start > LONGEST_WAIT.toNanos()) {
      throw new Refusal(503, "the result has not reached version " + awaited + "; try again");
    }
  }

  default void awaitFor(Call call, long awaited) {
    try {
      for (long start = System.nanoTime(); version() < awaited; await(awaited, PATIENCE)) {
        requireAny();
        requireWaiting(call, start, awaited);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal(503, "the service is stopping");
    }
  }
}
