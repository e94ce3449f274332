package dev.varve.bench.analytics;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.Watch;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One watch in a JVM of its own, on emulated PMEM. The store starts with 99% of a stream. Commits
 * then add its last edges and remove its first, by turns, and undo that again when they run out.
 */
final class WatchTrial {
  /** A size is measured for about this long. */
  private static final double SECONDS = 1.5;

  private static final int LEAST_COMMITS = 12;
  private static final int WARM_UP = 2;

  private final Varve store;
  private final Algorithm algorithm;
  private final long[] edges;
  private final int loaded;
  private final Batch batch = new Batch();
  private long updates;

  private WatchTrial(Varve store, Algorithm algorithm, long[] edges) {
    this.store = store;
    this.algorithm = algorithm;
    this.edges = edges;
    loaded = (int) (edges.length * 0.99);
  }

  /**
   * Takes the stream, whether it is directed, the algorithm, its source, a directory, one on PMEM,
   * the threads, and sizes of commits. In their place, {@code ingest} or {@code ingest-watched}
   * measures the rate of the whole stream.
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Algorithm algorithm =
        arguments[2].equals("pagerank")
            ? new PageRank()
            : Catalog.named(arguments[2]).create(new Parameters().source(Key.of(arguments[3])));
    Options options =
        Options.defaults()
            .directed(Boolean.parseBoolean(arguments[1]))
            .weighted(algorithm instanceof Sssp)
            .medium(Medium.PMEM)
            .pmemDirs(List.of(Path.of(arguments[5])))
            .threads(Integer.parseInt(arguments[6]));
    try (Varve store = Varve.open(Path.of(arguments[4]), options)) {
      if (arguments[7].startsWith("ingest")) {
        ingest(store, Path.of(arguments[0]), arguments[7].equals("ingest") ? null : algorithm);
      } else {
        int[] sizes = Stream.of(arguments[7].split(",")).mapToInt(Integer::parseInt).toArray();
        new WatchTrial(store, algorithm, EdgeFiles.read(Path.of(arguments[0]))).run(sizes);
      }
    }
  }

  private static void ingest(Varve store, Path file, @Nullable Algorithm watched)
      throws InterruptedException {
    try (Watch watch = watched == null ? null : store.watch(watched);
        EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      long start = System.nanoTime();
      EdgeStream.batches(store, batch -> reader.read(batch, EdgeStream.BATCH));
      store.bufferAll();
      Figures.print("seconds", (System.nanoTime() - start) / 1e9);
      if (watch != null) {
        watch.await(store.version()).close();
      }
    }
  }

  private void run(int[] sizes) throws InterruptedException {
    EdgeStream.edges(store, edges, loaded, WatchTrial::weight);
    store.snapshot(SnapshotOptions.defaults().full(true)).close();
    for (int size : sizes) {
      // Both sides start each size from a snapshot, and with the code of a full run compiled.
      Duration fresh = Duration.ZERO;
      for (int i = 0; i < WARM_UP; i++) {
        fill(size);
        store.commit(batch);
        try (Snapshot snapshot = store.snapshot()) {
          try (Result result = snapshot.run(algorithm)) {
            fresh = result.summary().time();
          }
        }
      }
      Figures.print("run" + size, fresh.toNanos() / 1e9);
      try (Watch watch = store.watch(algorithm)) {
        watch.result().close();
        // RisGraph goes through the whole rest of the stream too.
        int least =
            size == WatchSuite.USUAL && !(algorithm instanceof PageRank)
                ? 2 * (edges.length - loaded) / size
                : 0;
        long[] nanos = measure(size, least, watch);
        Figures.print("mean" + size, LongStream.of(nanos).average().orElseThrow() / 1e9);
        Figures.print("tail" + size, Figures.percentile(nanos, 0.99) / 1e9);
      }
    }
  }

  /** Returns the sorted times from handing a commit over until its round has ended. */
  private long[] measure(int size, int least, Watch watch) throws InterruptedException {
    LongStream.Builder nanos = LongStream.builder();
    long begun = System.nanoTime();
    for (int done = 0;
        done < Math.max(least, LEAST_COMMITS)
            || (least == 0 && System.nanoTime() - begun < SECONDS * 1e9);
        done++) {
      fill(size);
      long start = System.nanoTime();
      watch.await(store.commit(batch)).close();
      nanos.add(System.nanoTime() - start);
    }
    return nanos.build().sorted().toArray();
  }

  private void fill(int size) {
    batch.clear();
    int rest = edges.length - loaded;
    for (int i = 0; i < size; i++, updates++) {
      boolean undoes = updates / 2 / rest % 2 == 1;
      boolean atEnd = updates % 2 == 0;
      long edge = edges[(atEnd ? loaded : 0) + (int) (updates / 2 % rest)];
      if (atEnd != undoes) {
        EdgeStream.add(store, batch, edge, WatchTrial::weight);
      } else {
        batch.remove(EdgeFiles.source(edge), EdgeFiles.target(edge));
      }
    }
  }

  /** The weights are those that RisGraph makes up. */
  private static int weight(long edge) {
    return (int) ((EdgeFiles.source(edge) + EdgeFiles.target(edge)) % 128);
  }
}
