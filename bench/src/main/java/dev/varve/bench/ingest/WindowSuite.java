package dev.varve.bench.ingest;

import static java.util.Objects.requireNonNull;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Stores that combine weights or keep time, beside those that do not. */
public final class WindowSuite {
  /** Single windows differ by this much. */
  private static final double FLAT = 1.25;

  private WindowSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    Map<WindowTrial.Mode, Figures> all = new EnumMap<>(WindowTrial.Mode.class);
    for (int trial = 0; trial < lab.trials(); trial++) {
      for (WindowTrial.Mode mode : WindowTrial.Mode.values()) {
        all.computeIfAbsent(mode, _ -> new Figures())
            .add(
                Child.run(
                    lab.java(
                        WindowTrial.class,
                        mode,
                        lab.kron22(),
                        lab.onDisk(),
                        lab.onPmem(),
                        lab.threads())));
        lab.clean();
      }
    }
    Function<WindowTrial.Mode, Figures> of = mode -> requireNonNull(all.get(mode));
    double edges = (double) EdgeFiles.count(lab.kron22());
    rate(
        table,
        "summing",
        of.apply(WindowTrial.Mode.SUM),
        "the last weight",
        of.apply(WindowTrial.Mode.LAST),
        edges,
        0.8);
    rate(
        table,
        "a window of a tenth",
        of.apply(WindowTrial.Mode.TENTH),
        "no times or weights",
        of.apply(WindowTrial.Mode.PLAIN),
        edges,
        0.4);
    Figures twenty = of.apply(WindowTrial.Mode.TWENTY);
    for (String name : List.of("memory", "pmem", "disk")) {
      table.atMost(
          "twenty windows: most " + name + " in the last ten",
          Table.megabytes(twenty.median(name + 1)),
          "the third to tenth, " + Table.megabytes(twenty.median(name + 0)),
          twenty.ratio(name + 1, name + 0),
          FLAT);
    }
    table.atLeast(
        "the same: rate",
        twenty.rate(edges / 20, "time1"),
        "the third to tenth, " + twenty.rate(edges / 20, "time0"),
        twenty.ratio("time0", "time1"),
        1 / FLAT);
    Figures repeats = of.apply(WindowTrial.Mode.REPEATS);
    table.row(
        "one edge 100 million times: a read",
        repeats.spread("read1"),
        "a million times, " + repeats.spread("read0"));
    table.atMost(
        "the same: all files",
        Table.megabytes(repeats.median("size1")),
        "ten million times, " + Table.megabytes(repeats.median("size0")),
        repeats.ratio("size1", "size0"),
        FLAT);
    Figures steps = of.apply(WindowTrial.Mode.STEPS);
    table.atMost(
        "the slowest commit that expires a step",
        steps.spread("expiring"),
        "of the others, " + steps.spread("usual"),
        steps.ratio("expiring", "usual"),
        10);
    Figures analytics = of.apply(WindowTrial.Mode.ANALYTICS);
    for (String name : WindowTrial.ALGORITHMS) {
      table.atMost(
          name + " on a window",
          analytics.spread(name + 1),
          "a plain store, " + analytics.spread(name + 0),
          analytics.ratio(name + 1, name + 0),
          1.25);
    }
    flights(lab, table);
  }

  private static void rate(
      Table table,
      String name,
      Figures own,
      String other,
      Figures others,
      double edges,
      double bar) {
    table.atLeast(
        "kron22, " + name,
        own.rate(edges, "seconds"),
        other + ", " + others.rate(edges, "seconds"),
        others.ratio("seconds", own, "seconds"),
        bar);
  }

  /** Whole commands on both sides. DuckDB groups the file without storing it. */
  private static void flights(Lab lab, Table table) throws IOException {
    Path file = lab.flights().orElse(null);
    Path duckdb = lab.duckdb().orElse(null);
    if (file == null || duckdb == null) {
      table.skipped("the flights by week", "--flights and --duckdb");
      return;
    }
    Figures figures = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      Path store = lab.onDisk();
      figures.add(
          "load",
          Child.run(
                  lab.varve(
                      "ingest",
                      store,
                      file,
                      "--combine",
                      "count",
                      "--window",
                      "all",
                      "--medium",
                      "file"))
              .seconds());
      figures.add(
          "group",
          Child.run(
                  lab.varve(
                      "run",
                      "degree",
                      store,
                      "--use-weights",
                      "--rolling",
                      "7d",
                      "--from",
                      "2001-01-01",
                      "--to",
                      "2001-06-25"))
              .seconds());
      figures.add(
          "duckdb",
          Child.run(
                  lab.process(
                      duckdb,
                      "-csv",
                      "-c",
                      "SET threads = %d; SELECT date_trunc('week', date), origin, count(*) FROM '%s' WHERE date < '2001-06-25' GROUP BY ALL"
                          .formatted(lab.threads(), file.toString().replace("'", "''"))))
              .seconds());
      lab.clean();
    }
    table.row(
        "the flights, loaded and then grouped by week",
        figures.spread("load") + " and " + figures.spread("group"),
        "DuckDB on the file, "
            + figures.spread("duckdb")
            + ", which groups "
            + figures.ratio("group", "duckdb")
            + " × as fast");
  }
}
