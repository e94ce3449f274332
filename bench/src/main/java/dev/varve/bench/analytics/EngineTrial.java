package dev.varve.bench.analytics;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.ColdFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.platform.Resources;
import dev.varve.query.Algorithm;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.Summary;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Trials of one algorithm on one engine, in a JVM of their own so that its memory is theirs. */
final class EngineTrial {
  static final long UNLIMITED = 1L << 40;
  static final String SECOND = "Second";
  private static final int ROUNDS = 10;

  private EngineTrial() {}

  static ProcessBuilder process(
      Lab lab,
      List<Path> stores,
      String algorithm,
      Engine engine,
      long budget,
      List<Long> sources) {
    return lab.java(
        EngineTrial.class,
        stores.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)),
        algorithm,
        engine,
        budget,
        lab.threads(),
        sources.stream().map(String::valueOf).collect(Collectors.joining(",")));
  }

  /**
   * Takes stores, algorithm, engine, budget, threads, and a source for each trial. Of several, the
   * first is reported apart, since it waits for the compiler. Except on the engine {@code memory},
   * each starts from a store that was just opened and is not in the page cache. The stores take
   * turns, so that noise hits all of them, and the names of the second one's figures end in {@link
   * #SECOND}.
   */
  public static void main(String[] arguments) throws IOException {
    List<Path> stores = Stream.of(arguments[0].split(File.pathSeparator)).map(Path::of).toList();
    RunOptions options =
        RunOptions.defaults()
            .engine(Engine.named(arguments[2]))
            .memory(Long.parseLong(arguments[3]))
            .threads(Integer.parseInt(arguments[4]));
    List<Algorithm> trials =
        Stream.of(arguments[5].split(",")).map(source -> algorithm(arguments[1], source)).toList();
    boolean cold = options.engine() != Engine.MEMORY;
    try (Resources open = new Resources()) {
      List<View> warm = cold ? List.of() : stores.stream().map(store -> view(store, open)).toList();
      for (int trial = 0; trial < trials.size(); trial++) {
        for (int i = 0; i < stores.size(); i++) {
          if (cold) {
            ColdFiles.drop(stores.get(i));
            // Each stands for a process that runs once, which would have no garbage of earlier
            // runs.
            System.gc();
          }
          try (Resources own = new Resources()) {
            measure(
                cold ? view(stores.get(i), own) : warm.get(i),
                trials.get(trial),
                options,
                trial == 0 && trials.size() > 1,
                i == 0 ? "" : SECOND);
          }
        }
      }
    }
  }

  private static View view(Path store, Resources owner) {
    return owner.add(owner.add(VarveReader.open(store), VarveReader::close).view(), View::close);
  }

  private static Algorithm algorithm(String name, String source) {
    return switch (name) {
      case "bfs" -> new Bfs(source);
      case "pagerank" -> new PageRank(ROUNDS);

      default -> Catalog.named(name).create(new Parameters());
    };
  }

  private static void measure(
      View view, Algorithm algorithm, RunOptions options, boolean first, String suffix)
      throws IOException {

    try (Result result = view.run(algorithm, options)) {
      Summary summary = result.summary();
      Figures.print(
          (first ? "first" : "seconds") + suffix, (double) summary.time().toNanos() / 1e9);

      Figures.print("peak", (double) Child.peakResident());
    }
  }
}
