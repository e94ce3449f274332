package dev.varve.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.sum;

import dev.varve.Options;
import dev.varve.SnapshotInfo;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.core.Batch;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Times a scan of a store beside scans of the same edges in Parquet; {@code bench-scan} runs it.
 *
 * <p>A trial loads, plans, and sums both columns. The contenders take turns in one Spark, on a warm
 * page cache, and must agree. Varve is held against whichever Parquet is fastest.
 */
public final class ScanBenchmark {
  private static final List<String> CODECS = List.of("snappy", "uncompressed");
  private static final int WARM_UPS = 3;
  private static final int ROWS_PER_COMMIT = 1 << 20;

  private ScanBenchmark() {}

  /** Takes a file of edges, the number of trials, and a directory for the store and the Parquet. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Path directory = Path.of(args[2]);
    Path store = directory.resolve("store");
    if (!Varve.exists(store)) {
      ingest(Path.of(args[0]), store);
    }
    reportSize(store);
    SparkSession spark = Sessions.on("local[*]", directory).getOrCreate();
    double ratio;
    try {
      Map<String, Supplier<Dataset<Row>>> scans = new LinkedHashMap<>();
      Supplier<Dataset<Row>> varve = () -> spark.read().format("varve").load(store.toString());
      scans.put("varve", varve);
      for (String codec : CODECS) {
        Path parts = directory.resolve(codec);
        if (!Files.exists(parts)) {
          varve.get().write().option("compression", codec).parquet(parts.toString());
        }
        // Knowing the schema spares Parquet a job.
        var schema = varve.get().schema();
        scans.put("parquet, " + codec, () -> spark.read().schema(schema).parquet(parts.toString()));
      }
      ratio = compare(scans, Integer.parseInt(args[1]));
    } finally {
      spark.stop();
    }
    System.exit(ratio >= 1 ? 0 : 1);
  }

  private static void ingest(Path file, Path path) {
    try (Varve store = Varve.open(path, Options.defaults());
        EdgeReader reader = EdgeReader.open(file, new ReadOptions().weighted(false))) {
      int rows = Math.min(ROWS_PER_COMMIT, store.maxBatchUpdates());
      Batch batch = new Batch();
      for (boolean more = true; more; batch.clear()) {
        more = reader.read(batch, rows);
        store.commit(batch);
      }
      store.snapshot().close();
    }
  }

  /** Chunk files grow with the edges; the indexes and the keys grow with the vertices. */
  private static void reportSize(Path store) throws IOException {
    double chunks = 0;
    double others = 0;
    try (var files = Files.newDirectoryStream(store, "{run,keys}-*");
        VarveReader reader = VarveReader.open(store)) {
      for (Path file : files) {
        if (file.getFileName().toString().matches("run-.*\\.[0-9]+")) {
          chunks += Files.size(file);
        } else {
          others += Files.size(file);
        }
      }
      SnapshotInfo snapshot = reader.snapshots().getLast();
      System.out.printf(
          "%,d vertices; on disk, %.2f bytes per edge and %.1f per vertex%n",
          snapshot.vertices(), chunks / snapshot.edges(), others / snapshot.vertices());
    }
  }

  private static double compare(Map<String, Supplier<Dataset<Row>>> scans, int trials) {
    Map<String, double[]> seconds = new LinkedHashMap<>();
    Row expected = totals(scans.get("varve").get());
    for (int trial = -WARM_UPS; trial < trials; trial++) {
      for (var scan : scans.entrySet()) {
        long start = System.nanoTime();
        Row totals = totals(scan.getValue().get());
        // The first real trial overwrites the warm-ups.
        seconds.computeIfAbsent(scan.getKey(), _ -> new double[trials])[Math.max(0, trial)] =
            (System.nanoTime() - start) / 1e9;
        if (!totals.equals(expected)) {
          throw new IllegalStateException(scan.getKey() + " gave " + totals + ", not " + expected);
        }
      }
    }
    return report(seconds, expected.getLong(0));
  }

  private static double report(Map<String, double[]> seconds, long edges) {
    System.out.printf(
        "%,d edges, %d cores%n%n| scan | median s | least to most | M edges/s |%n|---|--:|--:|--:|%n",
        edges, Runtime.getRuntime().availableProcessors());
    seconds.forEach(
        (name, times) -> {
          Arrays.sort(times);
          System.out.printf(
              "| %s | %.3f | %.3f to %.3f | %.1f |%n",
              name, median(times), times[0], times[times.length - 1], edges / median(times) / 1e6);
        });
    double varve = median(seconds.remove("varve"));
    double ratio =
        seconds.values().stream().mapToDouble(ScanBenchmark::median).min().orElseThrow() / varve;
    System.out.printf(
        "%nVarve is %.2f times as fast as the best Parquet; the bar of 1 is %s%n",
        ratio, ratio >= 1 ? "met" : "missed");
    return ratio;
  }

  private static Row totals(Dataset<Row> edges) {
    return edges.agg(count(lit(1)), sum(col("src")), sum(col("dst"))).collectAsList().getFirst();
  }

  private static double median(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
