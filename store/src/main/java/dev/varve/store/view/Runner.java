package dev.varve.store.view;

import dev.varve.chunkstore.read.Layers;
import dev.varve.query.Algorithm;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.LocalRun;
import dev.varve.query.result.RunResult;
import dev.varve.query.table.PagedResult;

/** Runs an algorithm on versions, each in the way that reads least. */
record Runner(Algorithm algorithm, RunOptions options) {

  Result run(Version version) {
    if (algorithm instanceof LocalAlgorithm local) {
      return explore(local, version);
    }
    PagedResult totals =
        Analytics.prepare(options, () -> EventTotals.of(version, algorithm, options)).orElse(null);
    if (totals != null) {
      return new RunResult(totals);
    }
    Layers layers = version.layers;
    int[] edgeless =
        algorithm.sources().stream()
            .mapToInt(version::id)
            .filter(id -> id >= 0 && !layers.has(id))
            .toArray();
    if (edgeless.length > 0) {
      Version wider = version.with(layers.including(edgeless));
      try {
        return run(wider);
      } finally {
        wider.release();
      }
    }
    boolean plain = !layers.shape().keepsTime() && layers.isWhole();
    return version
        .analytics()
        .run(
            algorithm,
            plain ? version.asItIs() : Analytics.prepare(options, version::asRuns),
            options);
  }

  private Result explore(LocalAlgorithm local, Version version) {
    return LocalRun.run(
        local,
        new LocalRun.Source(
            version.reader(),
            version.events(),
            version::existing,
            version::id,
            version.shape().weighted(),
            () -> version.shared.negativeWeights.find(version),
            version.keys,
            version.keysAlive(),
            version.number),
        options);
  }
}
