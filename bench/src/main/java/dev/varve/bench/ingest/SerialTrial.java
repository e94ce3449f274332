package dev.varve.bench.ingest;

import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;

/**
 * Measures the work that only one thread can do: giving commits their order, new keys their ids,
 * and writing the log. It commits one batch after another, so that no other thread takes that one's
 * core.
 */
final class SerialTrial {
  private SerialTrial() {}

  /** Takes the payments, a directory for the store, and its PMEM directory. */
  public static void main(String[] arguments) {
    Config config =
        Config.of(IngestTrial.options(arguments[2], "1").windowOfAllTime().combine(Combine.SUM));
    try (Store store = Store.open(Path.of(arguments[1]), config);
        EdgeReader reader =
            EdgeReader.open(
                Path.of(arguments[0]),
                new ReadOptions()
                    .store(Combine.SUM, store.status().window().orElseThrow())
                    .times(TimeOptions.NONE.withKind("kind")))) {
      Batch batch = new Batch();
      for (boolean more = true; more; store.commit(batch)) {
        more = reader.read(batch.clear(), EdgeStream.BATCH);
      }
      Figures.print("serial", store.counters().serialNanos.doubleValue() / 1e9);
      Figures.print("events", (double) reader.rows());
    }
  }
}
