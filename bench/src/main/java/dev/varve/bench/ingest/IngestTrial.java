package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.buffers.BufferSizes;
import dev.varve.platform.health.Counters;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.List;

/** One ingest through the library, which shows what the command does not: the tiers' counters. */
final class IngestTrial {
  private IngestTrial() {}

  /**
   * Takes the stream, the store, its PMEM directory, threads, the first and last buffer size, and
   * adds, removals, or buffered for adds that may not go past the buffers.
   */
  public static void main(String[] arguments) {
    Config config = Config.of(options(arguments[2], arguments[3]));
    config.bufferSizes =
        new BufferSizes(Integer.parseInt(arguments[4]), Integer.parseInt(arguments[5]));
    config.writesThrough = !arguments[6].equals("buffered");
    config.poolBytes = config.bufferSizes.first() > 16 ? 512 << 20 : 0;
    long start = System.nanoTime();
    try (Store store = Store.open(Path.of(arguments[1]), config)) {
      if (arguments[6].equals("removals")) {
        EdgeStream.fileWithRemovals(store, Path.of(arguments[0]));
      } else {
        EdgeStream.file(store, Path.of(arguments[0]));
      }
      Figures.print("seconds", (System.nanoTime() - start) / 1e9);
      Counters counters = store.counters();

      store.flushAll();
      Figures.print("edges", counters.edges.doubleValue());
      Figures.print("arenaBytes", counters.arenaBytes.doubleValue());
      Figures.print("bufferBytes", (double) counters.peakBufferBytes);
    }
  }

  /** Returns the options for emulated PMEM with default budgets. */
  static Options options(String pmemDirectory, String threads) {
    return Options.defaults()
        .medium(Medium.PMEM)
        .pmemDirs(List.of(Path.of(pmemDirectory)))
        .threads(Integer.parseInt(threads));
  }
}
