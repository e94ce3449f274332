package dev.varve.bench.ingest;

import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import dev.varve.bench.lab.Spread;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Ingest of integer pairs on each medium, and within a budget, beside XPGraph. */
public final class IngestSuite {
  private static final double BUDGET = 1 << 30;
  private static final double ALLOWANCE = 256e6;

  private IngestSuite() {}

  public static void run(Lab lab, Scoreboard table) throws IOException {
    Ingests ingests = new Ingests(lab);
    Map<String, Figures> media = new LinkedHashMap<>();
    Figures peer = new Figures();
    Figures bounded = new Figures();
    Figures buffered = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      for (String medium : new String[] {"file", "llpl", "memory", "pmem"}) {
        ingests.command(media.computeIfAbsent(medium, name -> new Figures()), lab.kron22(), medium);
        lab.clean();
      }
      if (lab.xpgraph().isPresent()) {
        ingests.xpgraph(peer, lab.xpgraph().get(), false);
      }
      ingests.buffered(buffered, lab.kron22());
      ingests.command(bounded, lab.kron24(), "file", "--memory", "1g");
      lab.clean();
    }
    if (lab.xpgraph().isPresent()) {
      table.row("XPGraph, kron22, emulated PMEM", describe(lab.kron22(), peer), "");
    } else {
      table.skipped("XPGraph", "--xpgraph");
    }
    for (Map.Entry<String, Figures> medium : media.entrySet()) {
      double bar = medium.getKey().equals("pmem") ? 2.2 : 0;
      String emulated =
          medium.getKey().equals("pmem") || medium.getKey().equals("llpl") ? " (emulated)" : "";
      compare(
          lab,
          table,
          "kron22, `" + medium.getKey() + "`" + emulated,
          lab.kron22(),
          medium.getValue(),
          peer,
          bar);
    }
    compare(
        lab,
        table,
        "kron22, `pmem` (emulated), by the library and all through the buffers",
        lab.kron22(),
        buffered,
        peer,
        1.5);
    compare(lab, table, "kron24, `file`, `--memory 1g`", lab.kron24(), bounded, peer, 1.3);
    double resident = bounded.median("resident");
    table.atMost(
        "the same: peak memory",
        Scoreboard.megabytes(resident),
        "budget + 256 MB",
        resident / (BUDGET + ALLOWANCE),
        1);
  }

  /** The ratio is the median of those of the trials, each beside XPGraph's of the same turn. */
  private static void compare(
      Lab lab,
      Scoreboard table,
      String measure,
      Path stream,
      Figures figures,
      Figures peer,
      double bar)
      throws IOException {
    if (lab.xpgraph().isEmpty()) {
      table.row(measure, describe(stream, figures), "");
      return;
    }
    Spread ratio =
        peer.ratio("seconds", figures, "seconds")
            .times((double) EdgeFiles.count(stream) / (double) EdgeFiles.count(lab.kron22()));
    if (bar > 0) {
      table.atLeast(measure, describe(stream, figures), "XPGraph", ratio, bar);
    } else {
      table.row(measure, describe(stream, figures), ratio + " × XPGraph");
    }
  }

  private static String describe(Path stream, Figures figures) throws IOException {
    return figures.rate((double) EdgeFiles.count(stream), "seconds")
        + "; whole process "
        + figures.spread("wall");
  }
}
