package dev.varve.bench.ingest;

import dev.varve.Tier;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.core.Batch;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.platform.health.Counters;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.util.stream.IntStream;

/**
 * Measures the work that only one thread can do. It commits one batch after another, so that no
 * other thread takes that one's core, and reports the second of two passes, when the JVM is warm.
 * As in any long stream, the log has gone round before.
 */
final class SerialTrial {
  private SerialTrial() {}

  /** Takes the stream, a directory for two stores, and their PMEM directory. */
  public static void main(String[] arguments) {
    pass(arguments, "first");
    double[] second = pass(arguments, "second");
    Figures.print("serial", second[0]);
    Figures.print("edges", second[1]);
  }

  /** Returns the serial seconds and the edges of the stream. */
  private static double[] pass(String[] arguments, String name) {
    Config config = Config.of(IngestTrial.options(arguments[2], "1"));
    try (Store store = Store.open(Path.of(arguments[1], name), config);
        EdgeReader reader = EdgeReader.open(Path.of(arguments[0]), new ReadOptions())) {
      Batch batch = new Batch();
      IntStream.range(0, EdgeStream.BATCH).forEach(_ -> batch.add(0, 0));
      Counters counters = store.counters();
      while (counters.edges.sum() * Long.BYTES
          < store.status().capacity().getOrDefault(Tier.LOG, 0L)) {
        store.commit(batch);
      }
      counters.edges.reset();
      counters.serialNanos.reset();
      for (boolean more = true; more; store.commit(batch)) {
        more = reader.read(batch.clear(), EdgeStream.BATCH);
      }
      return new double[] {counters.serialNanos.doubleValue() / 1e9, counters.edges.doubleValue()};
    }
  }
}
