package dev.varve.bench.analytics;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Standing results: the time from handing a commit over until a watch includes it. */
public final class WatchSuite {
  /** The usual commit has so many updates, of which half are removals. */
  static final int USUAL = 1000;

  private static final List<String> ALGORITHMS = List.of("bfs", "components", "sssp", "pagerank");

  private final Lab lab;
  private final Scoreboard table;
  private final EdgeList graph;
  private final Path file;
  private final int source;

  private WatchSuite(Lab lab, Scoreboard table, EdgeList graph) throws IOException {
    this.lab = lab;
    this.table = table;
    this.graph = graph;
    file = EdgeFiles.write(lab.input("stream.bin"), graph.edges());
    source = graph.sources(1)[0];
  }

  /** Usual commits and those of one update, beside the peers. */
  public static void run(Lab lab, Scoreboard table) throws IOException {
    new WatchSuite(lab, table, EdgeList.kronecker(lab)).besidePeers();
  }

  private void besidePeers() throws IOException {
    Path wide =
        lab.risGraph().isEmpty()
            ? null
            : WatchPeers.writeWide(graph.edges(), lab.input("stream.wide"));
    for (String algorithm : ALGORITHMS) {
      boolean ranks = algorithm.equals("pagerank");
      Figures figures = measure(algorithm, new int[] {USUAL, 1}, ranks ? null : wide);
      String name = graph.name() + ", " + algorithm + ": commits of ";
      if (ranks) {
        table.atLeast(
            name + "1,000",
            times(figures, USUAL),
            "a cold run, " + figures.spread("run" + USUAL),
            figures.ratio("run" + USUAL, "mean" + USUAL),
            5);
      } else if (wide == null) {
        table.row(name + "1,000", times(figures, USUAL), "give --risgraph");
      } else {
        table.atLeast(
            name + "1,000",
            times(figures, USUAL),
            "RisGraph, " + figures.spread("peer"),
            figures.ratio("peer", "mean" + USUAL),
            1.2);
        table.row(
            name + "one",
            times(figures, 1),
            figures.ratio("peer1", "mean1") + " × RisGraph, " + figures.spread("peer1"));
      }
    }
    Figures without = new Figures();
    Figures with = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      without.add(trial("components", "ingest"));
      with.add(trial("components", "ingest-watched"));
    }
    table.atLeast(
        "ingest with components watched",
        with.rate(graph.edges().length, "seconds"),
        "without, " + without.rate(graph.edges().length, "seconds"),
        without.ratio("seconds", with, "seconds"),
        0.5);
  }

  private Figures measure(String algorithm, int[] sizes, @Nullable Path wide) throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      figures.add(
          trial(
              algorithm,
              IntStream.of(sizes).mapToObj(String::valueOf).collect(Collectors.joining(","))));
      if (wide != null) {
        figures.add("peer", risGraph(algorithm, wide, USUAL / 2));
      }
    }
    if (wide != null) {
      // Its one run is the mean of over a million updates.
      figures.add("peer1", risGraph(algorithm, wide, 1) / 2);
    }
    return figures;
  }

  private double risGraph(String algorithm, Path wide, int pairs) throws IOException {
    return WatchPeers.risGraph(lab, lab.risGraph().orElseThrow(), algorithm, wide, source, pairs);
  }

  private Child.Outcome trial(String algorithm, String what) throws IOException {
    Child.Outcome outcome =
        Child.run(
            lab.java(
                WatchTrial.class,
                file,
                graph.directed(),
                algorithm,
                source,
                lab.onDisk(),
                lab.onPmem(),
                lab.threads(),
                what));
    lab.clean();
    return outcome;
  }

  private static String times(Figures figures, int size) {
    return figures.spread("mean" + size) + "; 99% within " + figures.spread("tail" + size);
  }
}
