package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Status;
import dev.varve.Varve;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import dev.varve.core.Batch;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What snapshots cost: the first, a small one, many in a row, and a full merge beside commits. */
public final class SnapshotSuite {
  private static final int SMALL_SNAPSHOTS = 200;

  private SnapshotSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      figures.add(
          Child.run(
              lab.java(
                  SnapshotSuite.class, lab.kron22(), lab.onDisk(), lab.threads(), trial == 0)));
      lab.clean();
      if (lab.gap("bfs").isPresent()) {
        figures.add(
            "gap",
            Child.run(lab.process(lab.gap("bfs").get(), "-f", lab.kron22Text(), "-n", 1))
                .number("Build Time"));
      }
    }
    double size = figures.median("size");
    table.atMost(
        "a full snapshot of kron22, with keys",
        Table.megabytes(size),
        "a plain CSR, " + Table.megabytes(figures.median("csr")),
        size / figures.median("csr"),
        1.2);
    table.atMost(
        "its fragment waste",
        Table.format("%.2f%%", figures.median("waste")),
        "in percent",
        figures.median("waste"),
        7);
    if (lab.gap("bfs").isPresent()) {
      table.atMost(
          "the first snapshot, ordered and synced",
          figures.spread("first"),
          "GAP's CSR build, " + figures.spread("gap"),
          figures.ratio("first", "gap"),
          1.5);
    } else {
      table.row("the first snapshot, ordered and synced", figures.spread("first"), "give --gap");
    }
    table.atMost(
        "a snapshot after a 1% change: bytes",
        Table.megabytes(figures.median("smallBytes")),
        "the full one's, in percent",
        100 * figures.median("smallBytes") / figures.median("firstBytes"),
        5);
    table.atMost(
        "the same: time",
        figures.spread("small"),
        "the full one's",
        figures.ratio("small", "first"),
        0.25);
    for (int count = SMALL_SNAPSHOTS / 4; count <= SMALL_SNAPSHOTS; count *= 2) {
      double written = figures.median("written" + count);
      table.row(
          count + " snapshots of 0.01% in a row",
          Table.format(
              "%s of runs written, %s read; at most %.0f runs",
              Table.megabytes(written),
              Table.megabytes(figures.median("read" + count)),
              figures.median("runs" + count)),
          Table.format(
              "%.0f kB for each n log₂ n",
              written / 1e3 / count / (Math.log(count) / Math.log(2))));
    }
    table.atMost(
        "commits on `file` during a full merge, 99th percentile",
        figures.spread("busy"),
        "idle, " + figures.spread("idle"),
        figures.ratio("busy", "idle"),
        10);
  }

  /**
   * One trial. Takes the stream, the store, threads, and whether to take the many small snapshots
   * too.
   */
  public static void main(String[] arguments) throws IOException {
    Path path = Path.of(arguments[1]);
    long count = EdgeFiles.count(Path.of(arguments[0]));
    try (Store store =
        Store.open(
            path,
            Config.of(
                Options.defaults().medium(Medium.FILE).threads(Integer.parseInt(arguments[2]))))) {
      EdgeStream.file(store, Path.of(arguments[0]));
      snapshot(store, "first");
      describe(store, path);
      Changes changes =
          new Changes(EdgeFiles.read(Path.of(arguments[0]), count / 16), new SplittableRandom(1));
      changes.commit(store, count / 100);
      snapshot(store, "small");
      commitDuringMerge(store);
      if (Boolean.parseBoolean(arguments[3])) {
        manySmall(store, changes, count / 10_000);
      }
    }
  }

  /**
   * Changes like the stream itself: nine tenths join the ends of two of its edges, and a tenth
   * removes one.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Changes(long[] edges, SplittableRandom random) {
    void commit(Varve store, long updates) {
      Batch batch = new Batch();
      for (long i = 0; i < updates; i++) {
        long edge = edges[random.nextInt(edges.length)];
        if (i % 10 == 0) {
          batch.remove(EdgeFiles.source(edge), EdgeFiles.target(edge));
        } else {
          batch.add(EdgeFiles.source(edge), EdgeFiles.target(edges[random.nextInt(edges.length)]));
        }
        if (batch.size() == EdgeStream.BATCH || i == updates - 1) {
          store.commit(batch);
          batch.clear();
        }
      }
      store.bufferAll();
    }
  }

  private static void snapshot(Varve store, String name) {
    long written = store.status().bytesWritten();
    long start = System.nanoTime();
    store.snapshot().close();
    Figures.print(name, (System.nanoTime() - start) / 1e9);
    Figures.print(name + "Bytes", (double) (store.status().bytesWritten() - written));
  }

  private static void describe(Varve store, Path path) throws IOException {
    try (Snapshot snapshot = store.snapshot();
        Stream<Path> files = Files.list(path)) {
      Figures.print("csr", 8.0 * snapshot.edgeCount() + 24.0 * snapshot.vertexCount());
      Figures.print(
          "size",
          files
              .filter(file -> file.getFileName().toString().matches("(run|keys|manifest).*"))
              .mapToDouble(file -> (double) file.toFile().length())
              .sum());
    }
    Status status = store.status();
    Figures.print(
        "waste",
        100.0
            * status.levels().stream().mapToLong(Status.ChunkLevel::wastedBytes).sum()
            / status.levels().stream().mapToLong(Status.ChunkLevel::bytes).sum());
  }

  private static void commitDuringMerge(Varve store) {
    CommitSuite.commits(store, 3000);
    Figures.print("idle", Figures.percentile(CommitSuite.commits(store, 5000), 0.99) / 1e9);
    CompletableFuture<Void> merge =
        CompletableFuture.runAsync(
            () -> store.snapshot(SnapshotOptions.defaults().full(true)).close(),
            Thread.ofPlatform()::start);
    SplittableRandom random = new SplittableRandom(2);
    LongStream.Builder nanos = LongStream.builder();
    do {
      long start = System.nanoTime();
      CommitSuite.commitOne(store, random);
      nanos.add(System.nanoTime() - start);
    } while (!merge.isDone());
    merge.join();
    Figures.print("busy", Figures.percentile(nanos.build().sorted().toArray(), 0.99) / 1e9);
  }

  private static void manySmall(Store store, Changes changes, long updates) {
    store.snapshot().close();
    long written = store.counters().chunkBytes.sum();
    long read = store.counters().bytesRead.sum();
    int runs = 0;
    for (int taken = 1; taken <= SMALL_SNAPSHOTS; taken++) {
      changes.commit(store, updates);
      store.snapshot().close();
      runs = Math.max(runs, store.status().runs());
      Figures.print("written" + taken, (double) (store.counters().chunkBytes.sum() - written));
      Figures.print("read" + taken, (double) (store.counters().bytesRead.sum() - read));
      Figures.print("runs" + taken, runs);
    }
  }
}
