package dev.varve.bench;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Whole commands on stores without time, beside the same commands of an earlier release. */
final class ReleaseSuite {
  /** Whole commands differ by this much from one trial to the next. */
  private static final double LEVEL = 0.95;

  private final Lab lab;
  private final Path release;
  private final Figures now = new Figures();
  private final Figures before = new Figures();

  private ReleaseSuite(Lab lab, Path release) {
    this.lab = lab;
    this.release = release;
  }

  static void run(Lab lab, Scoreboard table) throws IOException {
    if (lab.release().isEmpty()) {
      table.skipped("stores without time", "--release");
      return;
    }
    ReleaseSuite suite = new ReleaseSuite(lab, lab.release().get());
    Path change = lab.input("change.bin");
    Child.run(lab.varve("generate", "kronecker", "--scale", 15, "--seed", 2, "-o", change));
    for (int trial = 0; trial < lab.trials(); trial++) {
      suite.trial(change);
    }
    for (String measure : suite.now.names()) {
      table.atLeast(
          measure,
          suite.now.spread(measure),
          "the release, " + suite.before.spread(measure),
          suite.before.ratio(measure, suite.now, measure),
          LEVEL);
    }
  }

  private void trial(Path change) throws IOException {
    Path stores = lab.onDisk();
    time(
        "ingest that outgrows the arenas",
        lab.onDisk(),
        "ingest %s --medium file --memory 1g --pmem-size 384m",
        lab.kron22());
    time("ingest", stores, "ingest %s --medium file", lab.kron22());
    time("the first snapshot", stores, "snapshot %s");
    time("PageRank on `chunks`", stores, "run pagerank %s --iterations 10 --engine chunks --top 1");
    time("PageRank", stores, "run pagerank %s --iterations 10 --top 1");
    time(
        "a change of 1% under a watch",
        stores, "ingest %s --batch 1000 --every commit --run components --top 1", change);
    time("its snapshot", stores, "snapshot %s");
    time("PageRank with an upper run", stores, "run pagerank %s --iterations 10 --top 1");
    time("components with an upper run", stores, "run components %s --top 1");
    for (Path graph : lab.graphs()) {
      Path real = lab.onDisk();
      String name = graph.getFileName() + ": ";
      time(name + "ingest", real, "ingest %s --medium file", graph.toAbsolutePath());
      time(name + "snapshot", real, "snapshot %s");
      time(name + "SSSP", real, "run sssp %s --source 1 --top 1");
    }
    lab.clean();
  }

  /**
   * Runs a command with each launcher, on a store of its own that takes the place of {@code %s}.
   */
  private void time(String measure, Path stores, String line, Path... files) throws IOException {

    for (Figures side : List.of(before, now)) {
      Path store = stores.resolve(side == now ? "now" : "before");
      ProcessBuilder command =
          lab.varve(
              Stream.concat(
                      Stream.of(line.split(" ")).map(word -> word.equals("%s") ? store : word),
                      Stream.of(files))
                  .toArray());
      command.command().addAll(List.of("--threads", Integer.toString(lab.threads())));
      if (side == before) {
        command.command().set(0, release.toString());
      }
      side.add(measure, Child.run(command).seconds());
    }
  }
}
