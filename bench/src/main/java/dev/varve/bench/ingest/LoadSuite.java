package dev.varve.bench.ingest;

import static java.util.Objects.requireNonNull;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.DuckDb;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Scoreboard;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The headline: files of events with text keys, loaded by the command and by DuckDB. */
public final class LoadSuite {
  /** How the payments are stored. */
  public static final List<String> PAYMENTS = List.of("--combine", "sum", "--kind", "kind");

  /** The later half of a stream may take this much more than the earlier. */
  private static final double FLAT = 1.25;

  private final Lab lab;
  private final Scoreboard table;

  private LoadSuite(Lab lab, Scoreboard table) {
    this.lab = lab;
    this.table = table;
  }

  public static void run(Lab lab, Scoreboard table) throws IOException {
    LoadSuite suite = new LoadSuite(lab, table);
    for (Map.Entry<Path, String> real : lab.events().entrySet()) {
      Figures figures =
          suite.besideDuckDb(
              real.getKey(), List.of(("--combine count " + real.getValue()).split(" ")));
      table.row(
          String.valueOf(real.getKey().getFileName()),
          result(figures),
          figures.ratio("peer", "wall") + " × DuckDB, " + figures.spread("peer"));
    }
    Path payments = lab.payments().orElse(null);
    if (payments == null) {
      table.skipped("the payments", "--payments");
      return;
    }
    Path parquet = lab.input("payments.parquet");
    try (DuckDb database = new DuckDb(lab.input("convert.db"), lab.threads())) {
      database.run(
          "COPY (FROM %s) TO %s".formatted(DuckDb.quoted(payments), DuckDb.quoted(parquet)));
    }
    Figures plain = suite.withBar(payments, 2);
    suite.withBar(parquet, 1.5);
    suite.throughWindow(payments, plain);
    Figures serial = new Figures();
    serial.add(Child.run(lab.java(SerialTrial.class, payments, lab.onDisk(), lab.onPmem())));
    lab.clean();
    table.atLeast(
        "the work that only one thread can do",
        serial.spread("serial"),
        "the ceiling that this sets, in M events/s",
        serial.ratio("events", "serial").times(1e-6),
        20);
  }

  /** Returns a run of the command that loads a file into a new store. */
  public static ProcessBuilder ingest(
      Lab lab, Path store, Path file, String window, List<String> options) {
    ProcessBuilder ingest =
        lab.varve(
            "ingest",
            store,
            file,
            "--window",
            window,
            "--medium",
            "file",
            "--threads",
            lab.threads());
    ingest.command().addAll(options);
    return ingest;
  }

  private Figures besideDuckDb(Path file, List<String> options) throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      figures.add(Child.run(ingest(lab, lab.onDisk(), file, "all", options)));
      Path peer = lab.onDisk().resolve("events.db");
      try (DuckDb database = new DuckDb(peer, lab.threads())) {
        figures.add(
            "peer",
            database.run("CREATE TABLE events AS FROM " + DuckDb.quoted(file) + "; CHECKPOINT"));
        figures.add("peerbytes", (double) Files.size(peer));
      }
      lab.clean();
    }
    return figures;
  }

  private Figures withBar(Path payments, double bar) throws IOException {
    Figures figures = besideDuckDb(payments, PAYMENTS);
    table.atLeast(
        String.valueOf(payments.getFileName()),
        result(figures),
        "DuckDB, "
            + figures.spread("peer")
            + ", "
            + Scoreboard.megabytes(figures.median("peerbytes"))
            + " on disk",
        figures.ratio("peer", "wall"),
        bar);
    return figures;
  }

  private static String result(Figures figures) {
    return figures.spread("wall") + ", " + Scoreboard.megabytes(figures.median("resident"));
  }

  private void throughWindow(Path payments, Figures plain) throws IOException {
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      Path store = lab.onDisk();
      ProcessBuilder ingest = ingest(lab, store, payments, "1d", PAYMENTS);
      ingest.command().addAll(List.of("--every", "commit", "--run", "degree", "--top", "1"));
      LongList memory = new LongArrayList();
      LongList disk = new LongArrayList();
      figures.add(
          Child.run(
              ingest,
              pid -> {
                memory.add(Child.resident(pid));
                disk.add(
                    Stream.of(requireNonNull(store.toFile().listFiles()))
                        .mapToLong(File::length)
                        .sum());
              }));
      addPeaks(figures, "memory", memory);
      addPeaks(figures, "disk", disk);
      lab.clean();
    }
    table.atLeast(
        "through a window of a day, with a watch on degrees",
        figures.spread("wall"),
        "without either",
        plain.ratio("wall", figures, "wall"),
        0.5);
    for (String name : List.of("memory", "disk")) {
      table.atMost(
          "the same: most " + name + " in the later half",
          Scoreboard.megabytes(figures.median(name + 1)),
          "in the earlier, " + Scoreboard.megabytes(figures.median(name + 0)),
          figures.ratio(name + 1, name + 0),
          FLAT);
    }
  }

  private static void addPeaks(Figures figures, String name, LongList samples) {
    int half = samples.size() / 2;
    figures.add(name + 0, (double) Collections.max(samples.subList(0, half)));
    figures.add(name + 1, (double) Collections.max(samples.subList(half, samples.size())));
  }
}
