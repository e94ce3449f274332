package dev.varve.query.result;

import dev.varve.query.Engine;
import dev.varve.query.Summary;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/**
 * The one kind of {@link Summary}. It is not exported, so that it can gain components.
 *
 * @param sharedTime the part of the time in which the work was open to all threads
 * @param taskTime the time of that work, added up over the threads
 * @param longestTaskTime the time of the longest task in each step of that work, added up
 */
public record RunSummary(
    Engine engine,
    long version,
    int threads,
    Duration time,
    Instant finished,
    long rounds,
    boolean warm,
    long bytesUsed,
    long bytesRead,
    long bytesWritten,
    long mirrorBytes,
    Duration sharedTime,
    Duration taskTime,
    Duration longestTaskTime,
    boolean ignoredWeights,
    Map<String, Double> figures)
    implements Summary {
  /** Returns that of one round on one thread, with no engine's traffic. */
  public static RunSummary serial(
      Engine engine,
      long version,
      Duration time,
      boolean warm,
      long bytesUsed,
      boolean ignoredWeights) {
    return new RunSummary(
        engine,
        version,
        1,
        time,
        Instant.now(),
        1,
        warm,
        bytesUsed,
        0,
        0,
        0,
        Duration.ZERO,
        Duration.ZERO,
        Duration.ZERO,
        ignoredWeights,
        Map.of());
  }
}
