package dev.varve.server.tables;

import dev.varve.Snapshot;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.Reading;
import dev.varve.core.internal.EventState;
import dev.varve.formats.write.EdgeTable;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.util.List;

/** The changes that turn the graph of one snapshot into that of another, under one reading. */
@SuppressWarnings("exports")
public final class DiffTable implements Table, AutoCloseable {
  private final Snapshot from;
  private final Snapshot to;
  private final EdgeTable edges;
  private final boolean removesFirst;

  /**
   * Reads two snapshots, which stay the caller's.
   *
   * @param rule the store's
   * @param forIngest whether the table has to be right as input for a copy of the older one
   * @param otherwise how the user would say that it need not
   */
  public DiffTable(
      Snapshot older,
      Snapshot newer,
      Reading reading,
      Combine rule,
      boolean forIngest,
      String otherwise) {
    if (forIngest && (rule.accumulates() || older.window().isPresent())) {
      throw new BadInputException(
          "the store sums, counts or keeps time, so ingest would take these changes for new events;"
              + " bring a copy up to date with backup, or say "
              + otherwise
              + " to look at them");
    }
    // A kind may have come between the two, so only the later one can refuse it.
    boolean forwards = older.version() <= newer.version();
    Snapshot earlier = forwards ? older : newer;
    try (Snapshot first = earlier.read(EventState.soFar(reading, earlier.kinds()));
        Snapshot second = (forwards ? newer : older).read(reading)) {
      from = (forwards ? first : second).read(Reading.all());
      to = (forwards ? second : first).read(Reading.all());
    }
    edges = new EdgeTable(true, from.weighted(), from.directed());
    // Only a removal lets a least weight rise, or a greatest fall.
    removesFirst = forIngest && rule != Combine.LAST;
  }

  @Override
  public List<Heading> columns() {
    return edges.columns(Table.keyType(from.hasTextKeys() ? from : to));
  }

  @Override
  public void writeRows(TableWriter out) {
    from.diff(
        to,
        (source, target, weight) -> edges.row(out, true, source, target, weight),
        (source, target, weight) -> {
          if (removesFirst) {
            from.weight(source, target).ifPresent(old -> edges.row(out, true, source, target, old));
          }
          edges.row(out, false, source, target, weight);
        });
  }

  @Override
  public void close() {
    try (from) {
      to.close();
    }
  }
}
