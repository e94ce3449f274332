package dev.varve.cli.ingest;

import dev.varve.cli.output.Units;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.formats.read.Bookmark;
import dev.varve.formats.read.EdgeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads all inputs, one after another, into batches that carry their bookmarks. */
public final class BatchReader {
  private static final int MOST_SUMMARY_LINES = 60;

  /** How far the reading has come, over all inputs. The rows include those that were resumed. */
  public record Tally(long rows, long skipped, long resumed, long bytes) {
    static final Tally NOTHING = new Tally(0, 0, 0, 0);

    private Tally plus(EdgeReader reader, long resumedRows) {
      return new Tally(
          rows + reader.rows(),
          skipped + reader.skipped(),
          resumed + resumedRows,
          bytes + reader.bytesRead());
    }

    /** Returns how many data rows are behind, be they good or bad. */
    public long passed() {
      return rows + skipped;
    }

    public String describe() {
      return Units.count(rows - resumed, "row", "rows")
          + (" read, " + skipped + " skipped")
          + (resumed > 0 ? ", after " + resumed + " from before" : "");
    }
  }

  /** Gives empty batches and takes them back filled. */
  interface Outlet {
    Batch empty() throws InterruptedException;

    void filled(Batch batch, Tally tally);
  }

  private final Inputs inputs;
  private final int stepsPerBatch;
  private final @Nullable Map<String, Long> resumeFrom;
  private final List<String> summary = new ArrayList<>();
  private Tally finished = Tally.NOTHING;

  public BatchReader(Inputs inputs, int stepsPerBatch, @Nullable Map<String, Long> resumeFrom) {
    this.inputs = inputs;
    this.stepsPerBatch = stepsPerBatch;
    this.resumeFrom = resumeFrom;
  }

  /** Reads to the end. Before a bad row is thrown, the rows before it go to the outlet. */
  void run(Outlet outlet) throws InterruptedException {
    for (Inputs.Input input : inputs.all()) {
      try (EdgeReader reader = input.take()) {
        if (resumeFrom != null && input.bookmark != null) {
          input.bookmark.resume(reader, resumeFrom);
        }
        long resumed = reader.rows();
        read(reader, input.bookmark, resumed, outlet);
        finished = finished.plus(reader, resumed);
        if (summary.size() < MOST_SUMMARY_LINES) {
          summary.addAll(reader.summary());
        } else if (!summary.getLast().equals("...")) {
          summary.add("...");
        }
      }
    }
  }

  private void read(EdgeReader reader, @Nullable Bookmark bookmark, long resumed, Outlet outlet)
      throws InterruptedException {
    for (boolean more = true; more; ) {
      Batch batch = outlet.empty();
      BadInputException refusal = null;
      try {
        more = reader.read(batch, stepsPerBatch);
      } catch (BadInputException e) {
        refusal = e;
      }
      if (bookmark != null && batch.size() > 0) {
        bookmark.mark(batch, reader);
      }
      outlet.filled(batch, finished.plus(reader, resumed));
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
    return summary;
  }
}
