package dev.varve.bench.analytics;

import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.bench.ingest.Ingests;
import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A graph larger than memory: the large stream, with a quarter of its size as the budget. */
public final class ReachSuite {
  private static final long ALLOWANCE = 256 << 20;

  private static final String COMPRESSED = "seconds" + EngineTrial.SECOND;

  /** So many budgets hold all of ChunkGraph's graph and state, which is its best case. */
  private static final long AMPLE_BUDGETS = 16;

  /** A source that reaches less than this share of the edges says nothing about reading. */
  private static final double WIDE_SEARCH = 0.5;

  private final Lab lab;
  private final Scoreboard table;

  private final Path stream;
  private final Path plain;
  private final Path compressed;
  private final long budget;
  private final List<Long> sources;

  private double resident;

  private ReachSuite(Lab lab, Scoreboard table) throws IOException {
    this.lab = lab;
    this.table = table;
    stream = lab.kron24();
    plain = new Ingests(lab).command(new Figures(), stream, "file");
    Child.run(lab.varve("snapshot", plain, "--full"));
    compressed = lab.onDisk().resolve("store");
    Child.run(lab.varve("backup", plain, compressed));
    Child.run(lab.varve("snapshot", compressed, "--full", "--compress"));
    budget = size(plain) / 4;
    sources = sources();
  }

  public static void run(Lab lab, Scoreboard table) throws IOException {
    new ReachSuite(lab, table).measure();
  }

  private void measure() throws IOException {
    table.row(
        "kron24,  compressed size",
        Scoreboard.megabytes((double) size(compressed)),
        "plain, " + Scoreboard.megabytes((double) size(plain)));
    Optional<Path> root = lab.chunkGraph();
    ChunkGraph peer = root.isEmpty() ? null : new ChunkGraph(lab, root.get(), stream);
    for (Kernel kernel : List.of(Kernel.BFS, Kernel.PAGERANK, Kernel.COMPONENTS)) {
      if (lab.kernels().contains(kernel)) {
        measure(kernel.name().toLowerCase(Locale.ROOT), peer);
      }
    }
    table.atMost(
        "kron24,  the most resident memory from disk",
        Scoreboard.megabytes(resident),
        "the budget of " + Scoreboard.megabytes((double) budget) + " plus 256 MiB",
        resident / (double) (budget + ALLOWANCE),
        1);
    lab.clean();
  }

  private void measure(String algorithm, @Nullable ChunkGraph peer) throws IOException {
    String title = "kron24,  " + algorithm;
    Figures inMemory = trials(algorithm, Engine.MEMORY, EngineTrial.UNLIMITED);
    table.atLeast(
        title + " in memory, compressed",
        inMemory.spread(COMPRESSED),
        "plain, " + inMemory.spread("seconds"),
        inMemory.ratio("seconds", COMPRESSED),
        0.9);
    Figures ours = trials(algorithm, Engine.AUTO, budget);
    resident = Math.max(resident, ours.most("peak"));
    table.row(
        title + " from disk, compressed",
        ours.spread(COMPRESSED),
        ours.ratio("seconds", COMPRESSED) + " × plain");
    String result = ours.spread("seconds") + "; first in its JVM " + ours.spread("first");
    ChunkGraph.Outcome theirs =
        peer == null
            ? null
            : peer.run(algorithm, sources.subList(1, sources.size()), AMPLE_BUDGETS * budget)
                .orElse(null);
    if (theirs == null) {
      table.row(title + " from disk", result, "ChunkGraph needs --chunkgraph and a control group");
    } else {
      table.atLeast(
          title + " from disk",
          result,
          theirs.toString(),
          theirs.figures().ratio("seconds", ours, "seconds"),
          2);
    }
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

  private Figures trials(String algorithm, Engine engine, long memory) throws IOException {
    Figures figures = new Figures();
    figures.add(
        Child.run(
            EngineTrial.process(
                lab, List.of(plain, compressed), algorithm, engine, memory, sources)));
    return figures;
  }

  private static long size(Path store) throws IOException {
    try (Stream<Path> files = Files.walk(store)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
