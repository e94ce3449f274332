package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.List;

/** One ingest through the library, in which no edge goes past the buffers. */
final class IngestTrial {
  private IngestTrial() {}

  /** Takes the stream, the store, its PMEM directory and the threads. */
  public static void main(String[] arguments) {
    Config config = Config.of(options(arguments[2], arguments[3]));
    config.writesThrough = false;
    long start = System.nanoTime();
    try (Store store = Store.open(Path.of(arguments[1]), config)) {
      EdgeStream.file(store, Path.of(arguments[0]));
      Figures.print("seconds", (System.nanoTime() - start) / 1e9);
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
