package dev.varve.bench.ingest;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeStream;
import dev.varve.bench.lab.Figures;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.formats.read.EdgeReader;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.query.Algorithm;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * One trial of {@link WindowSuite}, on emulated PMEM. The time of an event is its place in the
 * stream.
 */
final class WindowTrial {
  static final List<String> ALGORITHMS = List.of("bfs", "pagerank", "components");

  /** How many steps, of a second, each window has. */
  private static final int STEPS = 10;

  enum Mode {
    PLAIN,
    LAST,
    SUM,
    TENTH,
    TWENTY,
    REPEATS,
    STEPS,
    ANALYTICS
  }

  private final Path file;
  private final Path directory;
  private final Options options;
  private final long edges;

  private WindowTrial(Path file, Path directory, Options options) throws IOException {
    this.file = file;
    this.directory = directory;
    this.options = options;
    edges = EdgeFiles.count(file);
  }

  /** Takes the mode, the stream, a directory, one on PMEM, and the threads. */
  public static void main(String[] arguments) throws IOException {
    Options options =
        Options.defaults()
            .medium(Medium.PMEM)
            .pmemDirs(List.of(Path.of(arguments[3])))
            .threads(Integer.parseInt(arguments[4]));
    WindowTrial trial = new WindowTrial(Path.of(arguments[1]), Path.of(arguments[2]), options);
    switch (Mode.valueOf(arguments[0])) {
      case PLAIN -> trial.rate(options, 0);
      case LAST -> trial.rate(options.weighted(true), 0);
      case SUM -> trial.rate(options.combine(Combine.SUM), 0);
      case TENTH -> trial.rate(trial.windowed(), 10);
      case TWENTY -> trial.flatness();
      case REPEATS -> trial.repeats();
      case STEPS -> trial.slowestCommits();
      case ANALYTICS -> trial.analytics();
    }
  }

  private Options windowed() {
    return options.window(Duration.ofSeconds(STEPS));
  }

  private void rate(Options kind, int windows) {
    long start = System.nanoTime();
    try (Varve store = Varve.open(directory, kind)) {
      stream(store, windows, _ -> {});
      Figures.print("seconds", (System.nanoTime() - start) / 1e9);
    }
  }

  /** Feeds the file as so many windows, and tells before each batch which one it is in. */
  private void stream(Varve store, int windows, IntConsumer beforeBatch) {
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      EdgeStream.batches(
          store,
          batch -> {
            long millis = reader.rows() * windows * STEPS * 1000 / edges;
            beforeBatch.accept((int) Math.min(windows - 1, millis / STEPS / 1000));
            return reader.read(
                windows == 0 ? batch : batch.at(Instant.ofEpochMilli(millis)), EdgeStream.BATCH);
          });
    }
  }

  private void flatness() {
    Map<String, Double> most = new HashMap<>();
    long[] starts = new long[20];
    try (Varve store = Varve.open(directory, windowed())) {
      stream(
          store,
          starts.length,
          window -> {
            starts[window] = starts[window] == 0 ? System.nanoTime() : starts[window];
            if (window >= 2) {
              Map<Tier, Long> bytes = store.status().bytes();
              most.merge(
                  "memory" + window / 10,
                  (double) Child.resident(ProcessHandle.current().pid()),
                  Math::max);
              most.merge(
                  "pmem" + window / 10, (double) bytes.getOrDefault(Tier.PMEM, 0L), Math::max);
              most.merge(
                  "disk" + window / 10, (double) bytes.getOrDefault(Tier.CHUNKS, 0L), Math::max);
            }
          });
      Figures.print("time0", (starts[10] - starts[2]) / 8e9);
      Figures.print("time1", (System.nanoTime() - starts[10]) / 10e9);
    }
    most.forEach(Figures::print);
  }

  private void repeats() {
    long[] same = new long[50_000];
    Batch batch = new Batch().addAll(same, same);
    try (Varve store = Varve.open(directory, options.combine(Combine.COUNT))) {
      for (int commits = 1; commits <= 2000; commits++) {
        store.commit(batch);
        if (commits == 20 || commits == 2000) {
          try (View view = store.view()) {
            Figures.print(
                "read" + commits / 2000, median(5000, () -> view.weight(Key.of(0), Key.of(0))));
          }
        }
        if (commits == 200 || commits == 2000) {
          store.flushAll();
          Status status = store.status();
          Figures.print(
              "size" + commits / 2000,
              (double)
                  (status.capacity().getOrDefault(Tier.LOG, 0L)
                      + status.bytes().values().stream().mapToLong(Long::longValue).sum()));
        }
      }
    }
  }

  /**
   * Commits one batch at a time, of which about every sixty-fifth moves the clock to a new step.
   */
  private void slowestCommits() {
    double[] slowest = new double[2];
    try (Varve store = Varve.open(directory, windowed());
        EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      Batch batch = new Batch();
      long last = 0;
      for (boolean more = true; more; ) {
        long step = reader.rows() * 10 * STEPS / edges;
        more = reader.read(batch.clear().at(Instant.ofEpochSecond(step)), 10_000);
        double seconds = median(1, () -> store.commit(batch));
        int kind = step > last && step >= STEPS ? 1 : 0;
        slowest[kind] = Math.max(slowest[kind], seconds);
        last = step;
      }
    }
    Figures.print("usual", slowest[0]);
    Figures.print("expiring", slowest[1]);
  }

  private void analytics() {
    try (Varve timed = Varve.open(directory.resolve("timed"), windowed());
        Varve plain = Varve.open(directory.resolve("plain"), options)) {
      stream(timed, 4, _ -> {});
      Snapshot window = timed.snapshot();
      Batch batch = new Batch();
      window.forEachEdge(
          (source, target, _) -> {
            if (batch.add(source, target).size() == EdgeStream.BATCH) {
              plain.commit(batch);
              batch.clear();
            }
          });
      plain.commit(batch);
      List<Snapshot> both = List.of(plain.snapshot(), window);
      Key hub = window.run(new Degree(Direction.OUT)).top(1).getFirst().vertex();
      for (String name : ALGORITHMS) {
        Algorithm algorithm =
            Catalog.named(name)
                .create(
                    new Parameters().source(name.equals("pagerank") ? null : hub).iterations(10));
        double[][] seconds = new double[2][15];
        for (int i = 0; i < 2 * seconds[0].length; i++) {
          View view = both.get(i % 2);
          seconds[i % 2][i / 2] = median(1, () -> view.run(algorithm).close());
        }
        Figures.print(name + 0, Figures.median(seconds[0]));
        Figures.print(name + 1, Figures.median(seconds[1]));
      }
    }
  }

  private static double median(int times, Runnable work) {
    double[] seconds = new double[times];
    for (int i = 0; i < times; i++) {
      long start = System.nanoTime();
      work.run();
      seconds[i] = (System.nanoTime() - start) / 1e9;
    }
    return Figures.median(seconds);
  }
}
