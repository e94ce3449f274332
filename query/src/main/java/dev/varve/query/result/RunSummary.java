package dev.varve.query.result;

import dev.varve.query.Engine;
import dev.varve.query.Summary;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** The one kind of {@link Summary}. It is not exported, so that it can gain components. */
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
        ignoredWeights,
        Map.of());
  }
}
