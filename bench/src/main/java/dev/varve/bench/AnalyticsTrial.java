package dev.varve.bench;

import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Engine;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Values;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/** The trials of one kernel in one JVM. What is compared takes turns, so that noise hits all. */
final class AnalyticsTrial {
  private static final double WARM_UP_SECONDS = 2.5;

  /** A kernel that takes longer than this gets one trial, in which warming up hardly counts. */
  private static final double SLOW_SECONDS = 10;

  private record Case(Snapshot snapshot, Algorithm algorithm, RunOptions options) {
    double seconds() {
      long start = System.nanoTime();
      snapshot.run(algorithm, options).close();
      return (System.nanoTime() - start) / 1e9;
    }
  }

  private AnalyticsTrial() {}

  /** Takes the store, the kernel, names of snapshots, the source, threads and trials. */
  public static void main(String[] arguments) {
    Path path = Path.of(arguments[0]);
    Key source = Key.of(arguments[3]);
    RunOptions options =
        RunOptions.defaults()
            .engine(Engine.MEMORY)
            .memory(16L << 30)
            .threads(Integer.parseInt(arguments[4]));
    try (Varve store = Varve.open(path)) {
      Map<String, Case> cases = new LinkedHashMap<>();
      for (String name : arguments[2].split(",", -1)) {
        Snapshot snapshot = store.openSnapshot(name);
        switch (arguments[1]) {
          case "warm" -> {
            Result before = store.openSnapshot("before").run(new PageRank(), options);
            cases.put("cold", new Case(snapshot, new PageRank(), options));
            cases.put("warm", new Case(snapshot, new PageRank(), options.startFrom(before)));
          }
          case "own" -> {
            runEverything(path.resolveSibling("small"));
            cases.put("own", new Case(snapshot, new OwnBfs(source), options));
            cases.put("builtin", new Case(snapshot, new Bfs(source), options));
          }
          default -> {
            Parameters given = new Parameters().source(source).iterations(10);
            cases.put(name, new Case(snapshot, Catalog.named(arguments[1]).create(given), options));
          }
        }
      }
      measure(cases, Integer.parseInt(arguments[5]));
    }
  }

  private static void measure(Map<String, Case> cases, int trials) {
    double first = cases.values().iterator().next().seconds();
    Figures.print("first", first);
    if (first > SLOW_SECONDS) {
      String done = cases.keySet().iterator().next();
      cases.forEach(
          (name, each) -> Figures.print(name, name.equals(done) ? first : each.seconds()));
      return;
    }
    for (double spent = 0; spent < WARM_UP_SECONDS; ) {
      spent += cases.values().stream().mapToDouble(Case::seconds).sum();
    }
    for (int trial = 0; trial < 2 * trials - 1; trial++) {
      cases.forEach((name, each) -> Figures.print(name, each.seconds()));
    }
  }

  private static void runEverything(Path path) {
    try (Varve store = Varve.open(path, Options.defaults())) {
      Random random = new Random(1);
      Batch batch = new Batch().add(0, 1);
      for (int i = 0; i < 200_000; i++) {
        batch.add(random.nextInt(20_000), random.nextInt(20_000));
      }
      store.commit(batch);
      try (Snapshot snapshot = store.snapshot()) {
        for (Catalog entry : Catalog.values()) {
          snapshot.run(entry.create(new Parameters().source(Key.of(0)))).close();
        }
      }
    }
  }

  /** BFS as a user would write it. */
  private record OwnBfs(Key source) implements Algorithm {
    @Override
    public Needs needs() {
      return Needs.columns(4).ignoringWeights();
    }

    @Override
    public Values run(Graph graph) {
      IntColumn level = graph.ints();
      level.set(graph.vertex(source), 1);
      EdgeFunction visit =
          new EdgeFunction() {
            @Override
            public double scatter(int from, double weight) {
              return level.get(from) + 1;
            }

            @Override
            public boolean gather(int target, double value) {
              level.set(target, (int) value);
              return true;
            }

            @Override
            public boolean cond(int target) {
              return level.get(target) == 0;
            }
          };
      for (Frontier frontier = graph.frontier(graph.vertex(source)); !frontier.isEmpty(); ) {
        frontier = graph.edgeMap(frontier, visit);
      }
      return Values.of(level);
    }
  }
}
