package dev.varve.store.view;

import dev.varve.Stretch;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Reading;
import dev.varve.platform.Resources;
import dev.varve.platform.threads.Workers;
import dev.varve.query.Algorithm;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.engine.Analytics;
import dev.varve.query.engine.LocalRun;
import dev.varve.query.result.RunResult;
import dev.varve.query.table.Table;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs an algorithm on versions, each in the way that reads least. */
record Runner(Algorithm algorithm, RunOptions options) {
  /** Each stretch that is being built takes the memory for that. */
  private static final int MOST_READY = 4;

  Result run(Version version) {
    if (algorithm instanceof LocalAlgorithm local) {
      return explore(local, version);
    }
    Table totals =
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

  /** Runs on each stretch. As many as there are workers are made ready at once. */
  void runEach(Version whole, Stream<Stretch> stretches, BiConsumer<Stretch, Result> visitor) {
    Workers workers = whole.analytics().builder.workers();
    stretches
        .gather(Gatherers.windowFixed(Math.min(MOST_READY, workers.count())))
        .forEachOrdered(some -> runEach(whole, some, workers, visitor));
  }

  private void runEach(
      Version whole, List<Stretch> some, Workers workers, BiConsumer<Stretch, Result> visitor) {
    try (Resources open = new Resources()) {
      List<Version> parts =
          some.stream()
              .map(each -> Reading.between(each.from(), each.to()))
              .map(range -> open.add(whole.read(range), Version::release))
              .toList();
      @Nullable Table[] totals = new Table[parts.size()];
      Analytics.prepare(
          options,
          () -> {
            workers.forEach(totals.length, (_, i) -> totals[i] = ready(parts.get(i)));
            return totals;
          });
      for (int i = 0; i < totals.length; i++) {
        Table known = totals[i];
        try (Result result = known != null ? new RunResult(known) : run(parts.get(i))) {
          visitor.accept(some.get(i), result);
        }
      }
    }
  }

  /** Returns the result for a range if that needs no run, and else builds the run. */
  private @Nullable Table ready(Version part) {
    Table totals = EventTotals.of(part, algorithm, options).orElse(null);
    if (totals == null && !(algorithm instanceof LocalAlgorithm)) {
      part.buildPart(algorithm.needs().weights());
    }
    return totals;
  }

  private Result explore(LocalAlgorithm local, Version version) {
    return LocalRun.run(
        local,
        new LocalRun.Source(
            version.reader(),
            version::id,
            version.shape().weighted(),
            () -> version.shared.negativeWeights.find(version),
            version.keys,
            version.keysAlive(),
            version.number),
        options);
  }
}
