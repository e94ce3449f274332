package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/** Latencies: commits of one edge, alone and from many threads, and reads beside ingest. */
public final class CommitSuite {
  private static final int THREADS = 32;
  private static final int PAGE = 4096;
  private static final int PAGES = 4096;

  private CommitSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      Figures full = new Figures();
      new Ingests(lab).command(full, lab.kron22(), "pmem");
      lab.clean();
      double half = EdgeFiles.count(lab.kron22()) / full.median("seconds") / 2;
      for (String kind : new String[] {"file", "pmem", "reads"}) {
        figures.add(
            Child.run(
                lab.java(
                    CommitSuite.class,
                    kind,
                    lab.onDisk(),
                    lab.onPmem(),
                    lab.threads(),
                    lab.kron22(),
                    half)));
        lab.clean();
      }
    }

    table.atMost(
        "one edge on `file`",
        figures.spread("file"),
        "a bare write and fdatasync, " + figures.spread("bare"),
        figures.ratio("file", "bare"),
        1.5);
    table.atMost(
        "one edge on `pmem` (emulated)",
        figures.spread("pmem"),
        "in µs",
        figures.median("pmem") * 1e6,
        5);
    table.atLeast(
        THREADS + " threads, one edge each, on `file`",
        Table.format("%.0f commits/s", figures.median("many")),
        Table.format("one thread, %.0f commits/s", figures.median("one")),
        figures.ratio("many", "one"),
        10);
    table.atMost(
        "opening a view during ingest at half its full rate",
        percentiles(figures, "open"),
        "the median in ms, at " + Table.rate(figures.median("rate"), 1),
        figures.median("open50") * 1e3,
        10);
    table.row("a 1-hop read on that view", percentiles(figures, "read"), "");
  }

  private static String percentiles(Figures figures, String name) {
    return "median "
        + figures.spread(name + "50")
        + ", 99th percentile "
        + figures.spread(name + "99");
  }

  /**
   * One trial. Takes its kind, a directory on disk and one on PMEM, threads, the stream and its
   * rate.
   */
  public static void main(String[] arguments) throws IOException {
    Path store = Path.of(arguments[1], "store");
    Options options =
        arguments[0].equals("file")
            ? Options.defaults().medium(Medium.FILE)
            : IngestTrial.options(arguments[2], arguments[3]);
    try (Varve varve = Varve.open(store, options)) {
      switch (arguments[0]) {
        case "file" -> onFile(varve, store.resolveSibling("bare"));
        case "pmem" -> {
          commits(varve, 500_000);
          Figures.print("pmem", median(commits(varve, 1_000_000)));
        }
        default -> reads(varve, Path.of(arguments[4]), Double.parseDouble(arguments[5]));
      }
    }
  }

  /** Returns the sorted nanoseconds of {@code count} commits of one edge. */
  static long[] commits(Varve store, int count) {
    SplittableRandom random = new SplittableRandom(1);
    long[] nanos = new long[count];
    for (int i = 0; i < count; i++) {
      long start = System.nanoTime();
      commitOne(store, random);
      nanos[i] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    return nanos;
  }

  static void commitOne(Varve store, SplittableRandom random) {
    store.commit(new Batch().add(random.nextInt(1 << 20), random.nextInt(1 << 20)));
  }

  private static void onFile(Varve store, Path bare) throws IOException {
    throughput(store, THREADS);
    Figures.print("bare", median(bare(bare)));
    Figures.print("file", median(commits(store, PAGES)));
    Figures.print("one", throughput(store, 1));
    Figures.print("many", throughput(store, THREADS));
  }

  /**
   * The cheapest durable write: a page over blocks that exist, so that the sync has no metadata to
   * write.
   */
  private static long[] bare(Path file) throws IOException {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      ByteBuffer page = ByteBuffer.allocateDirect(PAGE);
      for (long i = 0; i < PAGES; i++) {
        channel.write(page.clear(), i * PAGE);
      }
      channel.force(true);
      long[] nanos = new long[PAGES];
      for (int i = 0; i < PAGES; i++) {
        long start = System.nanoTime();
        channel.write(page.clear(), (long) i * PAGE);
        channel.force(false);
        nanos[i] = System.nanoTime() - start;
      }
      Arrays.sort(nanos);
      return nanos;
    }
  }

  private static double throughput(Varve store, int threads) {
    LongAdder commits = new LongAdder();
    long start = System.nanoTime();
    try (ExecutorService pool = Executors.newFixedThreadPool(threads)) {
      for (int thread = 0; thread < threads; thread++) {
        SplittableRandom random = new SplittableRandom(thread);
        pool.execute(
            () -> {
              while (System.nanoTime() - start < 2e9) {
                commitOne(store, random);
                commits.increment();
              }
            });
      }
    }
    return commits.doubleValue() / ((System.nanoTime() - start) / 1e9);
  }

  /**
   * Reads the out-lists of vertices picked evenly from those of the stream's start, on one view
   * after another.
   */
  private static void reads(Varve store, Path stream, double rate) throws IOException {
    long[] vertices =
        Arrays.stream(EdgeFiles.read(stream, 1 << 20)).map(EdgeFiles::source).distinct().toArray();
    long begin = System.nanoTime();
    CompletableFuture<Void> ingest =
        CompletableFuture.runAsync(
            () -> EdgeStream.file(store, stream, rate), Thread.ofPlatform()::start);
    SplittableRandom random = new SplittableRandom(1);
    LongStream.Builder opens = LongStream.builder();
    LongStream.Builder reads = LongStream.builder();
    LongAdder neighbors = new LongAdder();
    do {
      long start = System.nanoTime();
      try (View view = store.view()) {
        opens.add(System.nanoTime() - start);
        for (int i = 0; i < 1000; i++) {
          Key vertex = Key.of(vertices[random.nextInt(vertices.length)]);
          if (view.contains(vertex)) {
            start = System.nanoTime();
            view.forEachNeighbor(
                vertex, Direction.OUT, neighbor -> neighbors.add(neighbor.integer()));
            reads.add(System.nanoTime() - start);
          }
        }
      }
      LockSupport.parkNanos(50_000_000);
    } while (!ingest.isDone());
    ingest.join();
    Figures.print("rate", EdgeFiles.count(stream) / ((System.nanoTime() - begin) / 1e9));
    percentiles("open", opens);
    percentiles("read", reads);
  }

  private static void percentiles(String name, LongStream.Builder nanos) {
    long[] sorted = nanos.build().sorted().toArray();
    Figures.print(name + "50", median(sorted));
    Figures.print(name + "99", Figures.percentile(sorted, 0.99) / 1e9);
  }

  private static double median(long[] sortedNanos) {
    return Figures.percentile(sortedNanos, 0.5) / 1e9;
  }
}
