package dev.varve.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;

/** The time from {@code kill -9} near the end of an ingest to a new process's first answer. */
final class RecoverySuite {
  private RecoverySuite() {}

  static void run(Lab lab, Table table) throws IOException {
    Figures usual = new Figures();
    Figures large = new Figures();
    Figures peer = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      // The log is replayed from the last checkpoint, so the trials fall at different distances
      // from one.
      double share = 0.98 - 0.15 * trial / lab.trials();
      killAndAsk(lab, lab.kron22(), share, usual);
      killAndAsk(lab, lab.kron24(), share, large);
      if (lab.xpgraph().isPresent()) {
        new Ingests(lab).xpgraph(peer, lab.xpgraph().get(), true);
      }
    }
    double seconds = usual.median("wall");
    String measure = "`varve neighbors` after a kill, kron22, whole process";
    if (lab.xpgraph().isPresent()) {
      table.atMost(
          measure,
          Table.seconds(seconds),
          "XPGraph's reload after a clean save, " + Table.seconds(peer.median("reload")),
          seconds / peer.median("reload"),
          1);
    } else {
      table.row(measure, Table.seconds(seconds), "give --xpgraph");
    }
    table.atMost(
        "the same on kron24",
        Table.seconds(large.median("wall")),
        "kron22",
        large.median("wall") / seconds,
        2);
  }

  private static void killAndAsk(Lab lab, Path stream, double share, Figures figures)
      throws IOException {
    Path store = lab.onDisk().resolve("store");
    ProcessBuilder command =
        new Ingests(lab)
            .ingest(store, stream, "pmem")
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    command.command().add("--acks");
    Process ingest = command.start();
    double rows = EdgeFiles.count(stream) * share;
    try (BufferedReader acks = ingest.inputReader()) {
      if (acks.lines()
          .noneMatch(ack -> Double.parseDouble(ack.substring("ack ".length())) >= rows)) {
        throw new IOException(command.command() + " ended too soon");
      }
      ingest.destroyForcibly().onExit().join();
    }
    figures.add(
        Child.run(
            lab.varve(
                "neighbors",
                store,
                EdgeFiles.source(EdgeFiles.read(stream, 1)[0]),
                "--threads",
                lab.threads())));
    lab.clean();
  }
}
