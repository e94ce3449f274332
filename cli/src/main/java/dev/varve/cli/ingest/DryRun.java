package dev.varve.cli.ingest;

import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.Output;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.Bookmarks;
import dev.varve.formats.read.Tally;
import dev.varve.formats.write.EdgeTable;
import dev.varve.formats.write.Heading;
import java.util.ArrayList;
import java.util.List;

/** Reads the inputs to their end, shows their first rows, and stores nothing. */
public final class DryRun implements BatchReader.Outlet {
  private static final int ROWS_SHOWN = 10;
  static final int STEPS_AT_ONCE = 1 << 14;

  private record Row(boolean removes, Key source, Key target, double weight) {}

  private final Batch batch = new Batch();
  private final List<Row> first = new ArrayList<>();
  private final ProgressMeter meter;
  private Tally tally = Tally.NOTHING;

  private DryRun(ProgressMeter meter) {
    this.meter = meter;
  }

  public static void show(Inputs inputs, Console console) {
    BatchReader feed = new BatchReader(inputs, STEPS_AT_ONCE, Bookmarks.none());
    DryRun run = new DryRun(ProgressMeter.ofBytes(console, "read", inputs.bytes()));
    try (run.meter) {
      feed.run(run);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      run.showRows(inputs.weighted(), console);
    }
    feed.summary().forEach(console::tell);
    String kind = Stores.kind(inputs.directed(), inputs.weighted());
    console.tell(BatchReader.describe(run.tally) + "; " + kind + "; this dry run wrote nothing");
  }

  private void showRows(boolean weighted, Console console) {
    EdgeTable edges = new EdgeTable(first.stream().anyMatch(Row::removes), weighted, true);
    new Output()
        .table(
            console,
            edges.columns(Heading.Type.TEXT),
            table ->
                first.forEach(
                    row ->
                        edges.row(table, row.removes(), row.source(), row.target(), row.weight())));
  }

  @Override
  public Batch empty() {
    return batch.clear();
  }

  @Override
  public void filled(Batch filled, Tally now) {
    tally = now;
    meter.at(now.bytes());
    Updates updates = Updates.of(filled);
    for (int i = 0; i < updates.size() && first.size() < ROWS_SHOWN; i++) {
      int operation = updates.operation(i);
      if (operation == Updates.REMOVE_VERTEX) {
        first.add(new Row(true, updates.key(2 * i), Key.of("(the vertex)"), 1));
      } else if (operation != Updates.ADD_VERTEX) {
        first.add(
            new Row(
                operation == Updates.REMOVE_EDGE,
                updates.key(2 * i),
                updates.key(2 * i + 1),
                updates.weight(i)));
      }
    }
  }
}
