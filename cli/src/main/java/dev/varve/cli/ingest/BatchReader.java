package dev.varve.cli.ingest;

import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.formats.read.Bookmarks;
import dev.varve.formats.read.ResumingReader;
import dev.varve.formats.read.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads all inputs, one after another, into batches that carry their bookmarks. */
public final class BatchReader {
  private static final int MOST_SUMMARY_LINES = 60;

  /** Gives empty batches and takes them back filled. */
  interface Outlet {
    Batch empty() throws InterruptedException;

    void filled(Batch batch, Tally tally);
  }

  private final Inputs inputs;
  private final int stepsPerBatch;
  private final Bookmarks marks;
  private final List<String> summary = new ArrayList<>();
  private Tally finished = Tally.NOTHING;

  public BatchReader(Inputs inputs, int stepsPerBatch, Bookmarks marks) {
    this.inputs = inputs;
    this.stepsPerBatch = stepsPerBatch;
    this.marks = marks;
  }

  /** Reads to the end. Before a bad row is thrown, the rows before it go to the outlet. */
  void run(Outlet outlet) throws InterruptedException {
    for (Inputs.Input input : inputs.all()) {
      try (ResumingReader reader = input.take(marks)) {
        read(reader, outlet);
        finished = finished.plus(reader.tally());
        if (summary.size() < MOST_SUMMARY_LINES) {
          summary.addAll(reader.summary());
        } else if (!summary.getLast().equals("...")) {
          summary.add("...");
        }
      }
    }
  }

  private void read(ResumingReader reader, Outlet outlet) throws InterruptedException {
    for (boolean more = true; more; ) {
      Batch batch = outlet.empty();
      BadInputException refusal = null;
      try {
        more = reader.read(batch, stepsPerBatch);
      } catch (BadInputException e) {
        refusal = e;
      }
      outlet.filled(batch, finished.plus(reader.tally()));
      if (refusal != null) {
        throw refusal;
      }
    }
  }

  int stepsPerBatch() {
    return stepsPerBatch;
  }

  /** Returns what was understood of the inputs that have ended. */
  public List<String> summary() {
    return Stream.concat(summary.stream(), marks.summary().stream()).toList();
  }

  public static String describe(Tally tally) {
    return Units.count(tally.rows() - tally.resumed(), "row", "rows")
        + (" read, " + tally.skipped() + " skipped")
        + (tally.resumed() > 0 ? ", after " + tally.resumed() + " from before" : "");
  }
}
