package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Keys that come and go: a fixed number of live vertices, in a small budget. */
public final class ChurnSuite {
  private static final int LIVE = 10_000;
  private static final long BUDGET = 64 << 20;
  private static final double ALLOWANCE = 256e6;
  private static final int TENTHS = 10;

  /** Single tenths differ by this much from run to run. */
  private static final double AS_FAST = 0.9;

  private ChurnSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    double share = EdgeFiles.count(lab.kron22()) / (double) (1 << 26);
    measure(lab, table, (long) (20e6 * share), 0);
    measure(lab, table, (long) (10e6 * share), 100);
  }

  private static void measure(Lab lab, Table table, long keys, int keyBytes) throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      ProcessBuilder child =
          lab.java(ChurnSuite.class, lab.onDisk(), lab.threads(), keys, keyBytes);
      // Without a limit the collector keeps the garbage of the program's own batches.
      child.command().add(1, "-Xmx96m");
      figures.add(Child.run(child));
      lab.clean();
    }
    String stream =
        keyBytes == 0
            ? Table.format("%.0f M integer keys", keys / 1e6)
            : Table.megabytes((double) keys * keyBytes) + " of key text";
    double resident = figures.median("resident");
    table.atMost(
        stream + ": peak memory",
        Table.megabytes(resident),
        "budget + 256 MB",
        resident / (BUDGET + ALLOWANCE),
        1);
    table.atMost(
        "the same: on disk after a full snapshot",
        Table.megabytes(figures.median("disk")),
        "in MB",
        figures.median("disk") / 1e6,
        100);
    table.atLeast(
        "the same: the last tenth",
        Table.format("%.2f M keys/s", keys / 1e6 / TENTHS / figures.median("last")),
        "the second tenth",
        figures.ratio("second", "last"),
        AS_FAST);
  }

  /**
   * One trial. Takes the store, threads, the number of keys, and their length or 0 for integers.
   */
  public static void main(String[] arguments) throws IOException {
    Path directory = Path.of(arguments[0]);
    Options options =
        Options.defaults()
            .medium(Medium.FILE)
            .memory(BUDGET)
            .threads(Integer.parseInt(arguments[1]));
    long tenth = Long.parseLong(arguments[2]) / TENTHS;
    int keyBytes = Integer.parseInt(arguments[3]);
    String prefix = "k".repeat(Math.max(0, keyBytes - 10));
    LongFunction<Key> key =
        number -> keyBytes == 0 ? Key.of(number) : Key.of(prefix + (2_000_000_000L + number));
    double[] seconds = new double[TENTHS];
    try (Varve store = Varve.open(directory, options)) {
      for (int i = 0; i < TENTHS; i++) {
        long start = System.nanoTime();
        churn(store, key, i * tenth, (i + 1) * tenth);
        seconds[i] = (System.nanoTime() - start) / 1e9;
      }
      try (Snapshot all = store.snapshot(SnapshotOptions.defaults().full(true));
          Stream<Path> files = Files.list(directory)) {
        if (all.vertexCount() != Math.min(LIVE, TENTHS * tenth)) {
          throw new IllegalStateException(all.vertexCount() + " vertices are left");
        }
        Figures.print("disk", (double) files.mapToLong(file -> file.toFile().length()).sum());
      }
    }
    Figures.print("second", seconds[1]);
    Figures.print("last", seconds[TENTHS - 1]);
  }

  /** Joins each new vertex to the one before it, and removes the oldest. */
  private static void churn(Varve store, LongFunction<Key> key, long from, long to) {
    Batch batch = new Batch();
    for (long first = from; first < to; first += LIVE) {
      batch.clear();
      for (long number = first; number < Math.min(to, first + LIVE); number++) {
        batch
            .add(key.apply(number), key.apply(Math.max(0, number - 1)))
            .removeVertex(key.apply(number - LIVE));
      }
      store.commit(batch);
    }
  }
}
