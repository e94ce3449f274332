package dev.varve.bench.ingest;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The time from {@code kill -9} near the end of an ingest to a new process's first answer. */
public final class RecoverySuite {
  private RecoverySuite() {}

  public static void run(Lab lab, Scoreboard table) throws IOException {
    Figures usual = new Figures();
    Figures large = new Figures();
    Figures peer = new Figures();
    Figures info = new Figures();
    Figures writer = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      // The log is replayed from the last checkpoint, so the trials fall at different distances
      // from one.
      double share = 0.98 - 0.15 * trial / lab.trials();
      killAndAsk(lab, lab.kron22(), share, usual);
      killAndAsk(lab, lab.kron24(), share, large);
      Path store = killed(lab, lab.kron22(), share);
      info.add(Child.run(lab.varve("info", store, "--threads", lab.threads())));
      Path edge = Files.writeString(lab.onDisk().resolve("edge.txt"), "1 2\n");
      writer.add(Child.run(lab.varve("ingest", store, edge, "--threads", lab.threads())));
      lab.clean();
      if (lab.xpgraph().isPresent()) {
        new Ingests(lab).xpgraph(peer, lab.xpgraph().get(), true);
      }
    }
    if (lab.xpgraph().isPresent()) {
      table.row(
          "XPGraph's reload after a clean save, by its own clock",
          peer.spread("reload"),
          "its whole process, " + peer.spread("reloadWall"));
    }
    compare(lab, table, "`varve neighbors`", usual, peer);
    table.atMost(
        "the same on kron24",
        large.spread("wall"),
        "kron22",
        large.ratio("wall", usual, "wall"),
        2);
    compare(lab, table, "`varve info`", info, peer);
    compare(lab, table, "`varve ingest` of one edge", writer, peer);
  }

  private static void compare(
      Lab lab, Scoreboard table, String command, Figures own, Figures peer) {
    String measure = command + " after a kill, kron22, whole process";
    if (lab.xpgraph().isPresent()) {
      table.atLeast(
          measure,
          own.spread("wall"),
          "XPGraph's whole process",
          peer.ratio("reloadWall", own, "wall"),
          1);
    } else {
      table.row(measure, own.spread("wall"), "give --xpgraph");
    }
  }

  /** Returns a store whose writer was killed after that share of a stream. */
  private static Path killed(Lab lab, Path stream, double share) throws IOException {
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
    return store;
  }

  private static void killAndAsk(Lab lab, Path stream, double share, Figures figures)
      throws IOException {
    Path store = killed(lab, stream, share);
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
