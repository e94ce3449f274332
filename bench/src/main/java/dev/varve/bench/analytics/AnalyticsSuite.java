package dev.varve.bench.analytics;

import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.bench.lab.Spread;
import dev.varve.core.Order;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Each kernel on each graph, beside GAP and beside its twin as a user would write it. */
public final class AnalyticsSuite {

  private static final double LEAST_SPEED = 0.8;
  private static final double LEAST_MEAN_SPEED = 1.4;
  private static final double MOST_FOR_A_USER = 1.2;

  private final Lab lab;
  private final Scoreboard table;
  private final List<Spread> speeds = new ArrayList<>();
  private final List<Spread> speedsInOurOrder = new ArrayList<>();

  private AnalyticsSuite(Lab lab, Scoreboard table) {
    this.lab = lab;
    this.table = table;
  }

  public static void run(Lab lab, Scoreboard table) throws IOException {
    AnalyticsSuite suite = new AnalyticsSuite(lab, table);
    lab.forEachGraph(suite::measure);
    if (!suite.speeds.isEmpty()) {
      table.atLeast(
          "geometric mean",
          "",
          inOurOrder(Spread.geometricMean(suite.speedsInOurOrder)),
          Spread.geometricMean(suite.speeds),
          LEAST_MEAN_SPEED);
    }
  }

  /** Writes a store with the snapshot {@code whole}, and GAP's files if they are wanted. */
  static Order prepare(EdgeList graph, Path directory, boolean forGap) throws IOException {
    try (Varve store = graph.load(AnalyticsTrial.store(directory));
        Snapshot whole = store.snapshot(SnapshotOptions.defaults().name("whole"))) {
      if (forGap) {
        int bound = graph.bound();
        GapFiles.write(
            directory.resolve(AnalyticsTrial.AS_GIVEN), graph, IntStream.range(0, bound).toArray());
        GapFiles.write(
            directory.resolve(AnalyticsTrial.REORDERED),
            graph,
            AnalyticsTrial.numbers(whole, bound));
      }
      return store.status().order();
    }
  }

  private void measure(EdgeList graph) throws IOException {
    Path directory = lab.onDisk();
    Order order = prepare(graph, directory, lab.gap().isPresent());
    table.row(
        graph.name(),
        Scoreboard.format("%,d edges", graph.edges().length),
        "order " + order.name().toLowerCase(Locale.ROOT));
    List<String> options = new ArrayList<>(List.of("--at", "whole", "--user"));
    lab.gap().ifPresent(programs -> options.addAll(List.of("--gap", programs.toString())));
    for (Kernel kernel : lab.kernels()) {
      report(
          graph.name() + ": " + kernel.title,
          kernel,
          AnalyticsTrial.measure(lab, directory, kernel, graph, options));
    }
    if (lab.gap().isPresent()) {
      table.row(
          graph.name() + ": geometric mean",
          meanOfLastGraph(speeds).toString(),
          inOurOrder(meanOfLastGraph(speedsInOurOrder)));
    }
  }

  private Spread meanOfLastGraph(List<Spread> all) {
    return Spread.geometricMean(all.subList(all.size() - lab.kernels().size(), all.size()));
  }

  private static String inOurOrder(Spread speed) {
    return speed + " × GAP in Varve's order";
  }

  private void report(String measure, Kernel kernel, Figures figures) {

    String result = figures.spread("whole");
    if (lab.gap().isEmpty()) {
      table.row(measure, result, "give --gap");
    } else {
      Spread speed = figures.ratio(AnalyticsTrial.AS_GIVEN, "whole");
      speeds.add(speed);
      speedsInOurOrder.add(figures.ratio(AnalyticsTrial.REORDERED, "whole"));
      String beside =
          "GAP, "
              + figures.spread(AnalyticsTrial.AS_GIVEN)
              + "; "
              + inOurOrder(speedsInOurOrder.getLast());
      table.atLeast(measure, result, beside, speed, LEAST_SPEED);
    }
    if (UserAlgorithms.twinOf(kernel).isPresent()) {
      table.atMost(
          "… as a user writes it",
          figures.spread("user"),
          "the built-in one",
          figures.ratio("user", "whole"),
          MOST_FOR_A_USER);
    }
  }
}
