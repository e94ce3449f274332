package dev.varve.query;

import dev.varve.query.result.RunSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** How a run went. */
public sealed interface Summary permits RunSummary {
  /** Returns the engine that ran; never {@link Engine#AUTO}. */
  Engine engine();

  /** Returns the version of the graph. */
  long version();

  /** Returns how many threads computed. */
  int threads();

  /** Returns how long the run took. */
  Duration time();

  /** Returns when the run ended. */
  Instant finished();

  /** Returns how many edgeMaps and listMaps there were. */
  long rounds();

  /** Tells whether the algorithm started from an earlier result. */
  boolean warm();

  /** Returns the adjacency bytes that the algorithm asked for. */
  long bytesUsed();

  /** Returns the adjacency bytes read from disk. That is 0 for the memory engine. */
  long bytesRead();

  /** Returns the adjacency bytes that the external engine wrote to its partitions. */
  long bytesWritten();

  /** Returns the columns that the external engine took for mirrors beyond a vertex's first. */
  long mirrorBytes();

  /** Tells whether the graph has weights at which the algorithm did not look. */
  boolean ignoredWeights();

  /** Returns what the algorithm has found beside its values, by name. See {@link Graph#report}. */
  Map<String, Double> figures();
}
