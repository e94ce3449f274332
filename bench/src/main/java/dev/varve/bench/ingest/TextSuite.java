package dev.varve.bench.ingest;

import dev.varve.bench.lab.Child;
import dev.varve.bench.lab.EdgeFiles;
import dev.varve.bench.lab.Figures;
import dev.varve.bench.lab.Lab;
import dev.varve.bench.lab.Table;
import java.io.IOException;
import java.nio.file.Path;

/** The usual stream as text, with integer and with string keys, beside GAP's reading of it. */
public final class TextSuite {
  private TextSuite() {}

  public static void run(Lab lab, Table table) throws IOException {
    Path named = lab.input("named.el");
    EdgeFiles.writeText(lab.kron22(), named, "v");
    Figures integers = new Figures();
    Figures strings = new Figures();
    Figures gap = new Figures();
    for (int trial = 0; trial < lab.trials(); trial++) {
      Figures ingest = new Figures();
      Path store = new Ingests(lab).command(ingest, lab.kron22Text(), "file");
      double snapshot =
          Child.run(lab.varve("snapshot", store, "--threads", lab.threads())).seconds();
      integers.add("seconds", ingest.median("seconds"));
      integers.add("both", ingest.median("seconds") + snapshot);
      lab.clean();
      new Ingests(lab).command(strings, named, "file");
      lab.clean();
      if (lab.gap("bfs").isPresent()) {
        Child.Outcome outcome =
            Child.run(lab.process(lab.gap("bfs").get(), "-f", lab.kron22Text(), "-n", 1));
        gap.add("read", outcome.number("Read Time"));
        gap.add("both", outcome.number("Read Time") + outcome.number("Build Time"));
      }
    }
    String measure = "kron22 as text, durable on `file`";
    if (lab.gap("bfs").isPresent()) {
      table.atLeast(
          measure,
          integers.spread("seconds"),
          "GAP reads it in " + gap.spread("read") + ", and has its CSR after " + gap.spread("both"),
          gap.ratio("both", integers, "seconds"),
          1);
      table.row(
          "the same, and then a snapshot",
          integers.spread("both"),
          gap.ratio("both", integers, "both") + " × GAP");
    } else {
      table.row(measure, integers.spread("seconds"), "give --gap");
    }
    table.atLeast(
        "the same with string keys",
        strings.spread("seconds"),
        "the rate with integers",
        integers.ratio("seconds", strings, "seconds"),
        0.334);
  }
}
