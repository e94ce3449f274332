package dev.varve.bench.analytics;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.bench.ingest.Ingests;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.ControlGroup;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.EdgeList;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Spread;
import dev.varve.bench.lab.Table;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Graphs larger than memory: the large stream, and linked copies of a real graph, with a quarter of
 * their size as the budget.
 */
public final class ReachSuite {
  private static final long ALLOWANCE = 256 << 20;
  private static final long EXTERNAL_BUDGET = 64 << 20;
  private static final String COMPRESSED = "seconds" + EngineTrial.SECOND;
  private static final long SLOW_DISK = 500_000_000;

  /** So many budgets hold all of a peer's graph and state. */
  private static final long AMPLE_BUDGETS = 16;

  /** A source that reaches less than this share of the edges says nothing about reading. */
  private static final double WIDE_SEARCH = 0.5;

  private final Lab lab;
  private final Table table;
  private final String name;
  private final Path stream;
  private final Path plain;
  private final Path compressed;
  private final long budget;
  private final List<Long> sources;
  private final Map<String, Figures> inMemory = new HashMap<>();
  private final Map<String, Figures> withinBudget = new HashMap<>();
  private double resident;

  private ReachSuite(Lab lab, Table table, String name, Path stream) throws IOException {
    this.lab = lab;
    this.table = table;
    this.name = name;
    this.stream = stream;
    plain = new Ingests(lab).command(new Figures(), stream, "file");
    Child.run(lab.varve("snapshot", plain, "--full"));
    compressed = lab.onDisk().resolve("store");
    Child.run(lab.varve("backup", plain, compressed));
    Child.run(lab.varve("snapshot", compressed, "--full", "--compress"));
    budget = size(plain) / 4;
    sources = sources();
  }

  public static void run(Lab lab, Table table) throws IOException {
    if (lab.synthetic()) {
      new ReachSuite(lab, table, "kron24", lab.kron24()).measure(false);
    }
    for (Path file : lab.graphs()) {
      EdgeList graph = EdgeList.read(file);
      if (graph.directed()) {
        int copies =
            (int) Math.max(1, EdgeFiles.count(lab.kron24()) * 2 / 3 / graph.edges().length);
        Path stream =
            EdgeFiles.write(lab.onDisk().resolve("copies.bin"), graph.linkedCopies(copies));
        new ReachSuite(lab, table, graph.name() + " × " + copies, stream).measure(true);
      }
    }
  }

  private void measure(boolean hasLocality) throws IOException {
    table.atMost(
        name + ", compressed size",
        Table.megabytes((double) size(compressed)),
        "plain, " + Table.megabytes((double) size(plain)),
        (double) size(compressed) / (double) size(plain),
        0.6);
    for (String algorithm : List.of("bfs", "components", "pagerank")) {
      inMemory.put(algorithm, trials(both(), algorithm, Engine.MEMORY));
      compressed(algorithm + " in memory", figures(inMemory, algorithm), 1.5);
    }
    pageRankBesideTheLimit();
    withinBudget.put("bfs", trials(both(), "bfs", Engine.AUTO));
    withinBudget.put("components", trials(List.of(plain), "components", Engine.AUTO));
    compression("pagerank");
    compression("bfs");
    besideChunkGraph();
    if (hasLocality) {
      bytesUsed();
    }
    for (String algorithm : List.of("kcore", "communities")) {
      Figures within = once(algorithm, Engine.AUTO, budget);
      Figures unlimited = once(algorithm, Engine.MEMORY, EngineTrial.UNLIMITED);
      table.atMost(
          name + ", " + algorithm + " within the budget",
          within.spread("seconds"),
          "in memory, " + unlimited.spread("seconds"),
          within.ratio("seconds", unlimited, "seconds"),
          3);
    }
    table.atMost(
        name + ", the most resident memory of all that",
        Table.megabytes(resident),
        "the budget of " + Table.megabytes((double) budget) + " plus 256 MiB",
        resident / (double) (budget + ALLOWANCE),
        1);
    external();
    lab.clean();
  }

  private void pageRankBesideTheLimit() throws IOException {
    Figures ranks = trials(both(), "pagerank", Engine.AUTO);
    withinBudget.put("pagerank", ranks);
    double rate;
    try {
      rate = fio();
    } catch (IOException e) {
      table.row(name + ", pagerank within the budget", ranks.spread("seconds"), "install fio");
      return;
    }
    double reading = ranks.median("device") / rate;
    double computing = figures(inMemory, "pagerank").median("seconds");
    table.atLeast(
        name + ", pagerank within the budget, the slowest trial",
        ranks.spread("seconds") + "; first in its JVM " + ranks.spread("first"),
        Table.format(
            "in memory %s; its %s at fio's %s/s, %s",
            Table.seconds(computing),
            Table.megabytes(ranks.median("device")),
            Table.megabytes(rate),
            Table.seconds(reading)),
        Math.max(reading, computing) / ranks.most("seconds"),
        0.85);
  }

  private void compression(String algorithm) throws IOException {
    compressed(algorithm + " within the budget", figures(withinBudget, algorithm), 1);
    try (ControlGroup slow = ControlGroup.ofReads(plain, SLOW_DISK).orElse(null)) {
      if (slow == null) {
        table.row(name + ", " + algorithm + " at 500 MB/s", "skipped", "it needs a control group");
        return;
      }
      Figures held = new Figures();
      held.add(
          Child.run(
              slow.around(
                  EngineTrial.process(lab, both(), algorithm, Engine.AUTO, budget, sources))));
      table.atLeast(
          name + ", the same with the disk held to 500 MB/s",
          held.spread(COMPRESSED),
          "plain, " + held.spread("seconds"),
          held.ratio("seconds", COMPRESSED),
          1.3);
    }
  }

  private void besideChunkGraph() throws IOException {
    Path root = lab.chunkGraph().orElse(null);
    if (root == null) {
      table.skipped(name + ", beside ChunkGraph", "--chunkgraph");
      return;
    }
    ChunkGraph peer = new ChunkGraph(lab, root, stream);
    for (String algorithm : List.of("bfs", "pagerank", "components")) {
      Figures ours = figures(withinBudget, algorithm);
      // With no more than Varve has, its vertex state leaves too little page cache, and components
      // take over ten minutes. With ample memory it reads each page once, which is its best case.
      for (long memory : List.of(2 * budget + ALLOWANCE, AMPLE_BUDGETS * budget)) {
        ChunkGraph.Outcome theirs =
            peer.run(algorithm, sources.subList(1, sources.size()), memory).orElse(null);
        if (theirs == null) {
          table.row(name + ", beside ChunkGraph", "skipped", "it needs a control group");
          return;
        }
        String measure = name + ", " + algorithm + " within the budget";
        String result = ours.spread("seconds") + "; first in its JVM " + ours.spread("first");
        Spread speed = theirs.figures().ratio("seconds", ours, "seconds");
        if (memory == AMPLE_BUDGETS * budget) {
          table.row(measure, result, speed + " × " + theirs);
        } else {
          table.atLeast(measure, result, theirs.toString(), speed, 2);
        }
      }
    }
  }

  private void bytesUsed() throws IOException {
    Figures search = trials(List.of(plain), "top-down", Engine.AUTO);
    table.atLeast(
        name + ", top-down BFS: bytes of lists used",
        Table.megabytes(search.median("used")),
        Table.format(
            "read, %s; with the index, %s",
            Table.megabytes(search.median("read")), Table.megabytes(search.median("device"))),
        search.ratio("used", "read"),
        0.6);
  }

  private void external() throws IOException {
    Figures first = once("pagerank", Engine.EXTERNAL, EXTERNAL_BUDGET);
    Figures second = once("pagerank", Engine.EXTERNAL, EXTERNAL_BUDGET);
    boolean same =
        Math.abs(second.median("digest") / figures(inMemory, "pagerank").median("digest") - 1)
            < 1e-6;
    table.atMost(
        name + ", pagerank on `external`, `--memory 64m`: a second process",
        Table.format(
            "%s, writes %s; %s",
            second.spread("seconds"),
            Table.megabytes(second.median("written")),
            same ? "the top ranks of `memory`" : "**not the top ranks of `memory`**"),
        Table.format(
            "the first, %s, writes %s",
            first.spread("seconds"), Table.megabytes(first.median("written"))),
        second.median("written"),
        0);
    double most = Math.max(first.most("peak"), second.most("peak"));
    table.atMost(
        name + ", their resident memory",
        Table.megabytes(most),
        "the budget plus 256 MiB",
        most / (double) (EXTERNAL_BUDGET + ALLOWANCE),
        1);
  }

  private void compressed(String measure, Figures both, double bar) {
    table.atMost(
        name + ", " + measure + ", compressed",
        both.spread(COMPRESSED),
        "plain, " + both.spread("seconds"),
        both.ratio(COMPRESSED, "seconds"),
        bar);
  }

  private List<Path> both() {
    return List.of(plain, compressed);
  }

  /** Returns a source for the trial that warms up, and one for each other. */
  private List<Long> sources() throws IOException {
    long[] edges = EdgeFiles.read(stream, 1 << 20);
    List<Long> found = new ArrayList<>();
    try (VarveReader reader = VarveReader.open(plain);
        View view = reader.view()) {
      for (int i = 0; found.size() <= lab.trials(); i++) {
        long source = EdgeFiles.source(edges[(int) (i * 7919L % edges.length)]);
        try (Result search = view.run(new Bfs(source), RunOptions.defaults().topDown(true))) {
          if (i >= 100
              || (double) search.summary().bytesUsed()
                  >= WIDE_SEARCH * Integer.BYTES * (double) view.edgeCount()) {
            found.add(source);
          }
        }
      }
    }
    return found;
  }

  private Figures trials(List<Path> stores, String algorithm, Engine engine) throws IOException {
    return run(
        stores,
        algorithm,
        engine,
        engine == Engine.MEMORY ? EngineTrial.UNLIMITED : budget,
        sources);
  }

  private Figures once(String algorithm, Engine engine, long memory) throws IOException {
    return run(List.of(plain), algorithm, engine, memory, sources.subList(0, 1));
  }

  private Figures run(
      List<Path> stores, String algorithm, Engine engine, long memory, List<Long> from)
      throws IOException {
    Figures figures = new Figures();
    figures.add(Child.run(EngineTrial.process(lab, stores, algorithm, engine, memory, from)));
    resident = engine == Engine.AUTO ? Math.max(resident, figures.most("peak")) : resident;
    return figures;
  }

  private static Figures figures(Map<String, Figures> all, String algorithm) {
    return Objects.requireNonNull(all.get(algorithm));
  }

  private static long size(Path store) throws IOException {
    try (Stream<Path> files = Files.walk(store)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /** Returns the bytes per second of deep sequential direct reads of the store's largest file. */
  private double fio() throws IOException {
    Path largest;
    try (Stream<Path> files = Files.walk(plain)) {
      largest = files.max(Comparator.comparingLong(file -> file.toFile().length())).orElseThrow();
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
