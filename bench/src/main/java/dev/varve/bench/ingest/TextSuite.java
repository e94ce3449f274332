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
      new Ingests(lab).command(integers, lab.kron22Text(), "file");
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
    double seconds = integers.median("seconds");
    String measure = "kron22 as text, durable on `file`";
    if (lab.gap("bfs").isPresent()) {
      String beside =
          "GAP reads it in "
              + Table.seconds(gap.median("read"))
              + ", and has its CSR after "
              + Table.seconds(gap.median("both"));
      table.atMost(measure, Table.seconds(seconds), beside, seconds / gap.median("both"), 1);
    } else {
      table.row(measure, Table.seconds(seconds), "give --gap");
    }
    table.atLeast(
        "the same with string keys",
        Table.seconds(strings.median("seconds")),
        "the rate with integers",
        seconds / strings.median("seconds"),
        0.334);
  }
}
