package dev.varve.bench;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.DoubleAdder;

/** Trials of one algorithm on one engine, in a JVM of their own so that its memory is theirs. */
final class EngineTrial {
  private EngineTrial() {}

  /** Takes store, algorithm, engine, budget, source, threads, trials and PageRank's rounds. */
  public static void main(String[] arguments) {
    boolean topDown = arguments[1].equals("top-down");
    Catalog entry = topDown ? Catalog.BFS : Catalog.named(arguments[1]);
    Algorithm algorithm =
        entry.create(
            new Parameters()
                .source(
                    entry == Catalog.RADII || entry == Catalog.PAGERANK
                        ? null
                        : Key.of(arguments[4]))
                .iterations(entry == Catalog.PAGERANK ? Integer.valueOf(arguments[7]) : null));
    RunOptions options =
        RunOptions.defaults()
            .engine(Engine.named(arguments[2]))
            .memory(Long.parseLong(arguments[3]))
            .threads(Integer.parseInt(arguments[5]))
            .topDown(topDown);
    try (VarveReader reader = VarveReader.open(Path.of(arguments[0]));
        View view = reader.view()) {
      Figures.print("edges", (double) view.edgeCount());
      int trials = Integer.parseInt(arguments[6]);
      for (int left = trials; left > 0; left--) {
        try (Result result = view.run(algorithm, options)) {
          Figures.print("seconds", seconds(result.summary()));
          if (left == trials) {
            Figures.print("first", seconds(result.summary()));
          }
          if (left == 1) {
            report(result);
          }
        }
      }
    }
  }

  private static void report(Result result) {
    Summary summary = result.summary();
    Figures.print("last", seconds(summary));
    Figures.print("used", (double) summary.bytesUsed());
    Figures.print("read", (double) summary.bytesRead());
    Figures.print("written", (double) summary.bytesWritten());
    Figures.print("mirrors", (double) summary.mirrorBytes());
    // Each value counts with a factor that depends on its vertex and its label.
    DoubleAdder digest = new DoubleAdder();
    result.forEach(
        entry -> {
          int factor = 1 + Math.floorMod(Objects.hash(entry.vertex(), entry.label()), 1009);
          digest.add(factor * (Double.isInfinite(entry.value()) ? 99 : entry.value()));
        });
    Figures.print("digest", digest.sum());
  }

  private static double seconds(Summary summary) {
    return (double) summary.time().toNanos() / 1e9;
  }
}
