package dev.varve.bench.analytics;

import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What an upper run costs the kernels on the usual stream, and what an earlier result saves. */
public final class StackSuite {

  private static final double MOST_WITH_UPPER_RUN = 1.25;
  private static final double LEAST_GAIN_WHEN_WARM = 1.5;

  private StackSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    EdgeList graph = EdgeList.kronecker(lab);
    Path directory = lab.onDisk();
    prepare(graph, directory);
    for (Kernel kernel : lab.kernels()) {
      List<String> changes =
          kernel == Kernel.TRIANGLES ? List.of("added") : List.of("added", "removed");
      Figures figures =
          AnalyticsTrial.measure(
              lab, directory, kernel, graph, List.of("--at", "whole," + String.join(",", changes)));
      for (String change : changes) {
        table.atMost(
            kernel.title + ", with 1% of the edges " + change + " by an upper run",
            figures.spread(change),
            "one run, " + figures.spread("whole"),
            figures.ratio(change, "whole"),
            MOST_WITH_UPPER_RUN);
      }
    }
    Figures warm =
        AnalyticsTrial.measure(
            lab, directory, Kernel.PAGERANK, graph, List.of("--at", "added", "--from", "before"));
    table.atLeast(
        "PageRank to convergence, from the ranks before a 1% change",
        warm.spread("warm"),
        "cold, " + warm.spread("cold"),
        warm.ratio("cold", "warm"),
        LEAST_GAIN_WHEN_WARM);
    lab.clean();
  }

  /**
   * Writes the snapshots {@code before}, without the last 1% of the stream; {@code added}, with
   * that in an upper run; {@code whole}, the same in one run; and {@code removed}, with an upper
   * run that takes the 1% away again.
   */
  static void prepare(EdgeList graph, Path directory) {
    int all = graph.edges().length;
    SnapshotOptions full = SnapshotOptions.defaults().full(true);
    int most = all - all / 100;
    try (Varve store = graph.load(AnalyticsTrial.store(directory), most)) {
      graph.snapshot(store, "before", full);
      graph.commit(store, most, all, true);
      graph.snapshot(store, "added", SnapshotOptions.defaults());
      graph.snapshot(store, "whole", full);
      graph.commit(store, most, all, false);
      graph.snapshot(store, "removed", SnapshotOptions.defaults());
    }
  }
}
