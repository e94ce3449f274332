package dev.varve.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Graphs larger than memory: the large stream within a budget, and the engines side by side. */
final class EngineSuite {
  private static final long BUDGET = 512 << 20;
  private static final long SMALL_BUDGET = 64 << 20;
  private static final long ALLOWANCE = 256 << 20;
  private static final int ROUNDS = 10;

  private final Lab lab;
  private final Table table;
  private final Path store;
  private final long source;

  private EngineSuite(Lab lab, Table table, Path stream) throws IOException {
    this.lab = lab;
    this.table = table;
    store = new Ingests(lab).command(new Figures(), stream, "file");
    source = EdgeFiles.source(EdgeFiles.read(stream, 101)[100]);
    Child.run(lab.varve("snapshot", store, "--full"));
  }

  /** The bars, on the large stream. */
  static void reach(Lab lab, Table table) throws IOException {
    EngineSuite large = new EngineSuite(lab, table, lab.kron24());
    large.withinBudget();
    large.external();
    large.orders();
    lab.clean();
  }

  /** The engines beside each other, on the usual stream with a quarter of the budget. */
  static void compare(Lab lab, Table table) throws IOException {
    EngineSuite usual = new EngineSuite(lab, table, lab.kron22());
    usual.sideBySide();

    lab.clean();
  }

  private void withinBudget() throws IOException {
    Figures ranks = trial("pagerank", "auto", BUDGET, lab.trials());
    resident("PageRank, `--memory 512m`", ranks, BUDGET);
    double rate = 4 * ranks.median("edges") * ROUNDS / ranks.median("seconds");
    try {
      double disk = fio();
      table.atLeast(
          "PageRank: 4 bytes × edges × rounds, per second",
          Table.format(
              "%s/s; first trial %s/s; it reads %s",
              Table.megabytes(rate),
              Table.megabytes(4 * ranks.median("edges") * ROUNDS / ranks.median("first")),
              Table.megabytes(ranks.median("read"))),
          "fio, " + Table.megabytes(disk) + "/s",
          rate / disk,
          0.7);
    } catch (IOException e) {
      table.row("PageRank: 4 bytes × edges × rounds", Table.megabytes(rate) + "/s", "install fio");
    }
    Figures search = trial("bfs", "auto", BUDGET, 1);
    resident("BFS, `--memory 512m`", search, BUDGET);
    Figures plain = new Figures();
    plain.add(Child.run(lab.java(PagedCsr.class, lab.kron24(), source, BUDGET)));
    table.atMost(
        "BFS, bytes read",
        Table.megabytes(search.median("read")),
        "a plain CSR behind an LRU cache (simulated), " + Table.megabytes(plain.median("read")),
        search.median("read") / plain.median("read"),
        0.5);
  }

  private void external() throws IOException {
    for (String algorithm : List.of("bfs", "pagerank", "components")) {
      Figures ours = trial(algorithm, "external", SMALL_BUDGET, 1);
      double expected = trial(algorithm, "memory", 16L << 30, 1).median("digest");
      String name = "`external`, `--memory 64m`: " + algorithm;
      boolean same = Math.abs(ours.median("digest") - expected) <= 1e-7 * expected;
      table.row(
          name,
          Table.seconds(ours.median("seconds")),
          same ? "the answers of `memory`" : "**not the answers of `memory`**");
      resident(name, ours, SMALL_BUDGET);
      table.atMost(
          name + ", extra space for mirrors",
          Table.megabytes(ours.median("mirrors")),
          "its partitions, " + Table.megabytes(ours.median("written")),
          ours.median("mirrors") / ours.median("written"),
          0.12);
    }
  }

  private void sideBySide() throws IOException {
    for (String algorithm :
        List.of(
            "bfs",
            "sssp",
            "pagerank",
            "pagerank-delta",
            "components",
            "spmv",
            "betweenness",
            "radii")) {
      List<String> times = new ArrayList<>();
      for (String engine : List.of("chunks", "binned", "external")) {
        double seconds = trial(algorithm, engine, BUDGET / 4, 2).median("last");
        times.add("`" + engine + "` " + Table.seconds(seconds));
      }
      double whole = trial(algorithm, "memory", 16L << 30, 2).median("last");
      table.row(
          algorithm + ", `--memory 128m`, second trial",
          String.join(", ", times),
          "`memory` without a budget, " + Table.seconds(whole));
    }
  }

  private void orders() throws IOException {
    Figures read = new Figures();
    for (String order : List.of("degree", "ioe", "none", "bfs")) {
      if (order.equals("ioe")) {
        Figures merge = new Figures();
        merge.add(Child.run(lab.varve("snapshot", store, "--order", order, "--memory", BUDGET)));
        resident(
            "reordering to `ioe`, `--memory 512m`, in " + Table.seconds(merge.median("wall")),
            merge,
            BUDGET);
      } else {
        Child.run(lab.varve("snapshot", store, "--order", order));
      }
      Figures search = trial("top-down", "chunks", BUDGET, 1);
      read.add(order, search.median("read"));
      table.row(
          "order `" + order + "`: top-down BFS",
          Table.format(
              "%.0f%% used of %s read; PageRank takes %s",
              100 * search.median("used") / search.median("read"),
              Table.megabytes(search.median("read")),
              Table.seconds(trial("pagerank", "chunks", BUDGET, 1).median("seconds"))),
          "IOE-Order's paper, 82%");
    }
    double binned = read.median("ioe");
    double plain = read.median("none");
    table.atMost(
        "top-down BFS, bytes read with `ioe`",
        Table.megabytes(binned),
        "with `none`, " + Table.megabytes(plain),
        binned / plain,
        1);
  }

  private void resident(String name, Figures figures, long budget) {
    table.atMost(
        name + ", peak resident memory",
        Table.megabytes(figures.median("resident")),
        "the budget plus 256 MB",
        figures.median("resident") / (double) (budget + ALLOWANCE),
        1);
  }

  private Figures trial(String algorithm, String engine, long budget, int trials)
      throws IOException {
    Figures figures = new Figures();
    figures.add(
        Child.run(
            lab.java(
                EngineTrial.class,
                store,
                algorithm,
                engine,
                budget,
                source,
                lab.threads(),
                trials,
                ROUNDS)));
    return figures;
  }

  /** Returns the bytes per second of deep sequential direct reads of the store's largest file. */
  private double fio() throws IOException {
    Path largest;
    try (var files = Files.walk(store)) {
      largest = files.max(Comparator.comparingLong(f -> f.toFile().length())).orElseThrow();
    }
    String terse =
        Child.run(
                lab.process(
                    "fio",
                    "--name=read",
                    "--readonly",
                    "--filename=" + largest,
                    "--rw=read",
                    "--direct=1",
                    "--ioengine=libaio",
                    "--bs=1m",
                    "--iodepth=16",
                    "--runtime=4",
                    "--time_based",
                    "--output-format=terse"))
            .output();
    return 1024 * Double.parseDouble(terse.split(";", -1)[6]);
  }
}
