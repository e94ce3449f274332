package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.query.catalog.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What a new {@code bin/varve} pays: for starting, and for a kernel's first run. */
public final class StartSuite {

  private static final double MOST_SECONDS = 0.25;

  /** The first run, two more in which the JVM still compiles, and the warm ones. */
  private static final int RUNS = 8;

  private static final int FIRST_WARM_RUN = 3;

  private StartSuite() {}

  public static void run(Lab lab, Scoreboard table) throws IOException {
    Figures version = new Figures();
    for (int trial = 0; trial < 3 * lab.trials(); trial++) {
      version.add(Child.run(lab.varve("--version")));
    }
    table.atMost(
        "`bin/varve --version`",
        version.spread("wall"),
        "in seconds",
        version.median("wall"),
        MOST_SECONDS);
    EdgeList graph = EdgeList.kronecker(lab);
    Path directory = lab.onDisk();
    AnalyticsSuite.prepare(graph, directory, false);
    for (Kernel kernel : lab.kernels()) {
      if (kernel != Kernel.TRIANGLES) { // Its runs differ by seconds.
        measure(lab, table, directory, kernel, graph.sources(1)[0]);
      }
    }
    lab.clean();
  }

  private static void measure(Lab lab, Scoreboard table, Path directory, Kernel kernel, int source)
      throws IOException {
    Path stats = directory.resolve("stats.json");
    ProcessBuilder command =
        lab.varve(
            "run",
            Catalog.valueOf(kernel.name()),
            AnalyticsTrial.store(directory),
            "--repeat",
            RUNS,
            "--top",
            1,
            "--threads",
            lab.threads(),
            "--stats",
            stats);
    if (kernel.searches()) {
      command.command().addAll(List.of("--source", String.valueOf(source)));
    } else if (kernel == Kernel.PAGERANK) {
      command.command().addAll(List.of("--iterations", String.valueOf(Kernel.PAGERANK_ROUNDS)));
    }
    Figures figures = new Figures();
    for (int trial = 0; trial < 2 * lab.trials() - 1; trial++) {
      Child.run(command);
      String list = Files.readString(stats).replaceFirst("(?s).*\"seconds\":\\s*\\[(.*?)].*", "$1");
      double[] seconds = Stream.of(list.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      double warm = Figures.median(Arrays.copyOfRange(seconds, FIRST_WARM_RUN, RUNS));
      figures.add("first", seconds[0]);
      figures.add("warm", warm);
      figures.add("more", seconds[0] - warm);
    }
    table.atMost(
        kernel.title + " on kron22, first run",
        figures.spread("first"),
        "a warm one, " + figures.spread("warm"),
        figures.median("more"),
        MOST_SECONDS);
  }
}
