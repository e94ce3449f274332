package dev.varve.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Kernels beside GAP, on the usual stream and on a grid, and what an upper run costs them. */
final class AnalyticsSuite {
  /** A kernel with GAP's name for it, and the least speed-up that it should have. */
  private record Kernel(String name, String title, String gap, double bar) {}

  private static final List<Kernel> KERNELS =
      List.of(
          new Kernel("pagerank", "PageRank, 10 rounds", "pr_spmv", 1.5),
          new Kernel("bfs", "BFS", "bfs", 1),
          new Kernel("components", "components", "cc", 1),
          new Kernel("betweenness", "one-source betweenness", "bc", 1),
          new Kernel("sssp", "SSSP", "sssp", 1),
          new Kernel("triangles", "triangles", "tc", 1));

  private final Lab lab;
  private final Table table;

  private AnalyticsSuite(Lab lab, Table table) {
    this.lab = lab;
    this.table = table;
  }

  static void run(Lab lab, Table table) throws IOException {
    AnalyticsSuite suite = new AnalyticsSuite(lab, table);
    suite.kronecker();
    lab.clean();
    suite.grid();
    lab.clean();
  }

  private void kronecker() throws IOException {
    Workload graph = Workload.stacked(lab, EdgeFiles.read(lab.kron22()));
    for (Kernel kernel : KERNELS) {
      boolean slow = kernel.name.equals("triangles");
      Figures ours = trial(graph, kernel.name, slow ? "whole,added" : "whole,added,removed");
      compare("kron22: ", kernel, graph, ours, kernel.bar, 2, 8);
      for (String run : slow ? List.of("added") : List.of("added", "removed")) {
        table.atMost(
            "… with 1% of the edges " + run + " by an upper run",
            Table.seconds(ours.median(run)),
            "one run, " + Table.seconds(ours.median("whole")),
            ours.median(run) / ours.median("whole"),
            1.25);
      }
    }
    Figures warm = trial(graph, "warm", "added");
    table.atLeast(
        "PageRank to convergence, from the ranks before a 1% change",
        Table.seconds(warm.median("warm")),
        "cold, " + Table.seconds(warm.median("cold")),
        warm.median("cold") / warm.median("warm"),
        1.5);
    Figures own = trial(graph, "own", "whole");
    table.row(
        "a user's BFS, after all built-in algorithms in the same JVM",
        Table.seconds(own.median("own")),
        "the built-in one, " + Table.seconds(own.median("builtin")));
  }

  private void grid() throws IOException {
    // A smaller stream than the usual one gets a smaller grid.
    int side = (int) Math.min(2000, Math.sqrt((double) EdgeFiles.count(lab.kron22()) / 16));
    Workload graph = Workload.grid(lab, side);
    for (Kernel kernel : KERNELS) {
      compare(
          side + " × " + side + " grid: ",
          kernel,
          graph,
          trial(graph, kernel.name, "whole"),
          0,
          100,
          500);
    }
  }

  private Figures trial(Workload graph, String kernel, String snapshots) throws IOException {
    Figures figures = new Figures();
    figures.add(
        Child.run(
            lab.java(
                AnalyticsTrial.class,
                graph.store(),
                kernel,
                snapshots,
                graph.source(),
                lab.threads(),
                lab.trials())));
    return figures;
  }

  /** A bar of 0 is none. GAP's SSSP gets the best of the {@code deltas}. */
  private void compare(
      String prefix, Kernel kernel, Workload graph, Figures ours, double bar, int... deltas)
      throws IOException {
    String measure = prefix + kernel.title;
    double seconds = ours.median("whole");
    String result = Table.seconds(seconds) + "; first trial " + Table.seconds(ours.median("first"));
    Optional<Path> program = lab.gap(kernel.gap);
    if (program.isEmpty()) {
      table.row(measure, result, "give --gap");
      return;
    }
    double theirs = Double.MAX_VALUE;
    for (int delta : kernel.gap.equals("sssp") ? deltas : new int[] {0}) {
      theirs = Math.min(theirs, gap(program.get(), kernel, graph, delta));
    }
    String beside = "GAP, " + Table.seconds(theirs);
    if (bar > 0) {
      table.atLeast(measure, result, beside, theirs / seconds, bar);
    } else {
      table.row(measure, result, Table.format("%s: %.2f×", beside, theirs / seconds));
    }
  }

  private double gap(Path program, Kernel kernel, Workload graph, int delta) throws IOException {
    int trials = lab.trials();
    long source = graph.source();
    Object[] arguments =
        switch (kernel.gap) {
          case "pr_spmv" -> new Object[] {"-f", graph.plain(), "-n", trials, "-i", 10, "-t", 0};
          case "sssp" ->
              new Object[] {"-f", graph.weighted(), "-n", trials, "-r", source, "-d", delta};
          case "tc" -> new Object[] {"-f", graph.text(), "-s", "-n", 1};
          default -> new Object[] {"-f", graph.plain(), "-n", trials, "-r", source};
        };
    ProcessBuilder process = lab.process(program);
    Arrays.stream(arguments).map(String::valueOf).forEach(process.command()::add);
    Figures figures = new Figures();
    Child.run(process)
        .output()
        .lines()
        .filter(line -> line.startsWith("Trial Time:"))
        .forEach(line -> figures.add("trial", Double.parseDouble(line.substring(11).strip())));
    return figures.median("trial");
  }
}
