package dev.varve.bench.analytics;

import static java.util.Objects.requireNonNull;

import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.algorithms.KCore;
import dev.varve.query.algorithms.Leiden;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.ShortestPath;
import dev.varve.query.algorithms.StrongComponents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;

/** The algorithms of graph libraries on one store, in a JVM of its own. */
final class AlgorithmTrial {
  /** An algorithm is repeated for about this long, and its median time counts. */
  private static final double SECONDS = 2;

  /** What igraph works PageRank out to. */
  private static final double TOLERANCE = 1e-10;

  private static final int PATHS = 2000;

  private AlgorithmTrial() {}

  /**
   * Takes the stream, whether it is directed, a source, a directory, the threads, and the names of
   * what to measure.
   */
  public static void main(String[] arguments) throws IOException {
    EdgeList graph =
        new EdgeList("", EdgeFiles.read(Path.of(arguments[0])), Boolean.parseBoolean(arguments[1]));
    Path directory = Path.of(arguments[3]);
    Options options =
        Options.defaults().directed(graph.directed()).threads(Integer.parseInt(arguments[4]));
    List<String> wanted = List.of(arguments[5].split(",", -1));
    try (Varve store = Varve.open(directory.resolve("plain"), options)) {
      int most = WatchTrial.loaded(graph.edges().length);
      graph.commit(store, 0, most, true);
      store.snapshot().close();
      graph.commit(store, most, graph.edges().length, true);
      if (wanted.contains("path")) {
        paths(store);
      }
      try (Snapshot snapshot = store.snapshot(SnapshotOptions.defaults().full(true))) {
        Map<String, Algorithm> all =
            Map.of(
                "scc",
                new StrongComponents(),
                "kcore",
                new KCore(),
                "leiden",
                new Leiden(),
                "personal",
                new PageRank().withSources(List.of(Key.of(arguments[2]))).withTolerance(TOLERANCE));
        wanted.stream()
            .filter(all::containsKey)
            .forEach(name -> Figures.print(name, time(snapshot, requireNonNull(all.get(name)))));
      }
    }
    if (wanted.contains("weighted")) {
      try (Varve store = Varve.open(directory.resolve("weighted"), options.weighted(true))) {
        graph.commit(store, 0, graph.edges().length, true);
        try (Snapshot snapshot = store.snapshot()) {
          Figures.print("unweighted", time(snapshot, new PageRank(20)));
          Figures.print("weighted", time(snapshot, new PageRank(20).usingWeights()));
        }
      }
    }
  }

  private static double time(Snapshot snapshot, Algorithm algorithm) {
    DoubleStream.Builder times = DoubleStream.builder();
    long begun = System.nanoTime();
    while (true) {
      long start = System.nanoTime();
      try (Result result = snapshot.run(algorithm)) {
        times.add((System.nanoTime() - start) / 1e9);
        if (System.nanoTime() - begun >= SECONDS * 1e9) {
          result.summary().figures().forEach(Figures::print);
          return Figures.median(times.build().toArray());
        }
      }
    }
  }

  /**
   * The last hundredth of the stream is not in a snapshot. As many other pairs come first, to warm
   * up.
   */
  private static void paths(Varve store) {
    try (View view = store.view()) {
      List<Key> vertices = new ArrayList<>();
      view.forEachVertex(vertices::add);
      Random random = new Random(1);
      long[] nanos = new long[2 * PATHS];
      for (int i = 0; i < nanos.length; i++) {
        ShortestPath path =
            new ShortestPath(
                vertices.get(random.nextInt(vertices.size())),
                vertices.get(random.nextInt(vertices.size())));
        long start = System.nanoTime();
        try (Result result = view.run(path)) {
          nanos[i] = (System.nanoTime() - start) * (result.size() > 0 ? 1 : -1);
        }
      }
      long[] all = Arrays.stream(nanos, PATHS, nanos.length).map(Math::abs).sorted().toArray();
      long[] found =
          Arrays.stream(nanos, PATHS, nanos.length).filter(time -> time > 0).sorted().toArray();
      Figures.print("path", Figures.percentile(all, 0.5) / 1e9);
      Figures.print("pathTail", Figures.percentile(all, 0.99) / 1e9);
      Figures.print("pathFound", Figures.percentile(found, 0.5) / 1e9);
    }
  }
}
