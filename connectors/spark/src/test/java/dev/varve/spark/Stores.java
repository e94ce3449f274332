package dev.varve.spark;

import dev.varve.Options;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Small stores to read. */
final class Stores {
  static final Options SMALL = Options.defaults().threads(1);

  private Stores() {}

  /** Commits a batch, takes a snapshot, and returns its edges. */
  static List<Edge> write(Path path, Options options, Batch batch) {
    try (Varve store = Varve.open(path, options)) {
      store.commit(batch);
      return publish(store, SnapshotOptions.defaults());
    }
  }

  static List<Edge> publish(Varve store, SnapshotOptions options) {
    try (var snapshot = store.snapshot(options)) {
      return Edge.of(snapshot);
    }
  }

  /** Returns edges from each of the first {@code vertices} integers to the next few. */
  static Batch band(int vertices, int width) {
    Batch batch = new Batch();
    for (int source = 0; source < vertices; source++) {
      for (int step = 1; step <= width; step++) {
        batch.add(source, source + step);
      }
    }
    return batch;
  }

  static void delete(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
