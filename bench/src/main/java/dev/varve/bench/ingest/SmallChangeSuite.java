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
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** What follows a small commit, in a store of few vertices and in one of sixteen times as many. */
public final class SmallChangeSuite {
  private static final int EDGES = 2000;
  private static final int ROUNDS = 200;

  private SmallChangeSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    long few = EdgeFiles.count(lab.kron22()) * 1_000_000 / (1 << 26);
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      figures.add(
          Child.run(
              lab.java(SmallChangeSuite.class, lab.onDisk(), lab.onDisk(), lab.threads(), few)));
      lab.clean();
    }
    Map<String, String> rows = new LinkedHashMap<>();
    rows.put("count", "`edgeCount` after one edge");
    rows.put("snapshot", "a snapshot of one edge");
    rows.put("view", "a view after 2,000 edges, with the last one open");
    rows.put("checkpoint", "a checkpoint of 2,000 edges");
    rows.forEach(
        (name, measure) ->
            table.atMost(
                Table.format("%s, %.0f M vertices", measure, 16 * few / 1e6),
                figures.spread(name + 1),
                Table.format("%.0f M vertices, %s", few / 1e6, figures.spread(name + 0)),
                figures.ratio(name + 1, name + 0),
                1.5));
  }

  /**
   * One trial, which takes turns between the stores. Takes their directories, threads and the
   * smaller number of vertices.
   */
  public static void main(String[] arguments) {
    Options options =
        Options.defaults().medium(Medium.FILE).threads(Integer.parseInt(arguments[2]));
    int few = Integer.parseInt(arguments[3]);
    try (Varve small = Varve.open(Path.of(arguments[0]), options);
        Varve large = Varve.open(Path.of(arguments[1]), options)) {
      List<Trial> both = List.of(new Trial(small, few), new Trial(large, 16 * few));
      measure(both, "count", Trial::count);
      measure(both, "snapshot", Trial::snapshot);
      measure(both, "view", Trial::view);
      both.forEach(trial -> trial.last.close());
      measure(both, "checkpoint", Trial::checkpoint);
    }
  }

  private static void measure(List<Trial> both, String name, ToDoubleFunction<Trial> round) {
    double[][] seconds = new double[2][ROUNDS];
    for (int i = 0; i < 2 * ROUNDS; i++) {
      seconds[i % 2][i / 2] = round.applyAsDouble(both.get(i % 2));
    }
    Figures.print(name + 0, Figures.median(seconds[0]));
    Figures.print(name + 1, Figures.median(seconds[1]));
  }

  private static double time(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  private static final class Trial {
    private final Varve store;
    private final int vertices;
    private final SplittableRandom random = new SplittableRandom(1);
    private View last;

    Trial(Varve store, int vertices) {
      this.store = store;
      this.vertices = vertices;
      int[] next = {0};
      EdgeStream.batches(
          store,
          batch -> {
            for (; batch.size() < EdgeStream.BATCH && next[0] < vertices; next[0] += 2) {
              batch.add(next[0], next[0] + 1L);
            }
            return next[0] < vertices;
          });
      last = store.snapshot();
    }

    double count() {
      commit(1);
      try (View view = store.view()) {
        return time(view::edgeCount);
      } finally {
        store.snapshot().close();
      }
    }

    double snapshot() {
      commit(1);
      return time(() -> store.snapshot().close());
    }

    double view() {
      commit(EDGES);
      try (View _ = last) {
        return time(() -> last = store.view());
      }
    }

    double checkpoint() {
      commit(EDGES);
      store.bufferAll();
      return time(store::flushAll);
    }

    private void commit(int edges) {
      Batch batch = new Batch();
      while (batch.size() < edges) {
        batch.add(random.nextInt(vertices), random.nextInt(vertices));
      }
      store.commit(batch);
    }
  }
}
