package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.rows.EdgeSink;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import java.io.IOException;

/** A table as a source. Its plain rows take the fast path, and the others go one by one. */
public record TableSource(Rows rows, PartShape shape) implements RowSource {
  /** Takes rows whose columns the reader knows. */
  public static RowSource of(Rows rows, RowReader reader, PartShape shape) {
    return new TableSource(
        reader.columns().has(Role.VERSION) ? new CommitOrder(rows) : rows, shape);
  }

  @Override
  public boolean read(EdgeSink sink) throws IOException {
    while (true) {
      rows.readPlain(sink);
      if (sink.room() == 0) {
        return true;
      }
      Row row = rows.next(sink.holdsRows());
      if (row != null) {
        row.reader().read(row, sink);
      } else if (rows.hasEnded()) {
        rows.finish(sink);
        return false;
      } else {
        return true;
      }
    }
  }

  @Override
  public String place() {
    return rows.place();
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
