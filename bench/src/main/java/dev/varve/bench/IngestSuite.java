package dev.varve.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The headline: the command's ingest on each medium, and within a budget, beside XPGraph. */
final class IngestSuite {
  private static final double BUDGET = 1 << 30;
  private static final double ALLOWANCE = 256e6;

  private IngestSuite() {}

  static void run(Lab lab, Table table) throws IOException {
    Ingests ingests = new Ingests(lab);
    Map<String, Figures> media = new LinkedHashMap<>();
    Figures peer = new Figures();
    Figures bounded = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      for (String medium : new String[] {"pmem", "file", "llpl", "memory"}) {
        ingests.command(media.computeIfAbsent(medium, name -> new Figures()), lab.kron22(), medium);
        lab.clean();
      }
      if (lab.xpgraph().isPresent()) {
        ingests.xpgraph(peer, lab.xpgraph().get(), false);
      }
      ingests.command(bounded, lab.kron24(), "pmem", "--memory", "1g");
      lab.clean();
    }
    double peerRate =
        lab.xpgraph().isPresent() ? EdgeFiles.count(lab.kron22()) / peer.median("seconds") : 0;
    if (peerRate > 0) {
      table.row("XPGraph, kron22, emulated PMEM", describe(lab.kron22(), peer), "");
    } else {
      table.skipped("XPGraph", "--xpgraph");
    }
    for (Map.Entry<String, Figures> medium : media.entrySet()) {
      double bar = Map.of("pmem", 2.0, "file", 1.5).getOrDefault(medium.getKey(), 0.0);
      String emulated =
          medium.getKey().equals("pmem") || medium.getKey().equals("llpl") ? " (emulated)" : "";
      compare(
          table,
          "kron22, `" + medium.getKey() + "`" + emulated,
          lab.kron22(),
          medium.getValue(),
          peerRate,
          bar);
    }
    compare(
        table, "kron24, `pmem` (emulated), `--memory 1g`", lab.kron24(), bounded, peerRate, 0.5);
    double resident = bounded.median("resident");
    table.atMost(
        "the same: peak memory beside the PMEM",
        Table.megabytes(resident),
        "budget + 256 MB",
        resident / (BUDGET + ALLOWANCE),
        1);
  }

  private static void compare(
      Table table, String measure, Path stream, Figures figures, double peerRate, double bar)
      throws IOException {
    double ratio = EdgeFiles.count(stream) / figures.median("seconds") / peerRate;
    if (peerRate > 0 && bar > 0) {
      table.atLeast(measure, describe(stream, figures), "XPGraph", ratio, bar);
    } else {
      table.row(
          measure,
          describe(stream, figures),
          peerRate > 0 ? Table.format("%.2f × XPGraph", ratio) : "");
    }
  }

  private static String describe(Path stream, Figures figures) throws IOException {
    return Table.rate((double) EdgeFiles.count(stream), figures.median("seconds"))
        + "; whole process "
        + Table.seconds(figures.median("wall"));
  }
}
