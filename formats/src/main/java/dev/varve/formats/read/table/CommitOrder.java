package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.rows.EdgeSink;
import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the rows of Delta's change feed, which come in no set order: by their commits, and within
 * one the old rows before the new ones. It holds a bounded number of them, so a longer feed must
 * come nearly in order.
 */
final class CommitOrder implements Rows {
  private static final long MOST_HELD_BYTES = 256 << 20;

  /** What a row takes beside its text. */
  private static final int BYTES_PER_ROW = 320;

  private record Held(Row row, String place, long order, long number) {}

  private final Rows rows;
  private final Queue<Held> held =
      new PriorityQueue<>(Comparator.comparingLong(Held::order).thenComparingLong(Held::number));
  private long heldBytes;
  private long count;
  private @Nullable String place;

  CommitOrder(Rows rows) {
    this.rows = rows;
  }

  /** Returns where a row belongs. */
  static long order(Row row) {
    ColumnRoles columns = row.reader().columns();
    return 2 * row.cells().natural(columns.of(Role.VERSION))
        + (Operations.isRemoval(row.cells().text(columns.of(Role.OP))) ? 0 : 1);
  }

  @Override
  public @Nullable Row next(boolean mayPause) throws IOException {
    place = null;
    for (Row row;
        heldBytes < MOST_HELD_BYTES && !rows.hasEnded() && (row = rows.next(false)) != null; ) {
      Row copy = new Row(row.cells().copy(), row.reader());
      held.add(new Held(copy, rows.place(), order(copy), count++));
      heldBytes += BYTES_PER_ROW + copy.cells().bytes().length;
    }
    Held first = held.poll();
    if (first == null) {
      return null;
    }
    heldBytes -= BYTES_PER_ROW + first.row.cells().bytes().length;
    place = first.place;
    return first.row;
  }

  @Override
  public boolean hasEnded() {
    return held.isEmpty() && rows.hasEnded();
  }

  @Override
  public void finish(EdgeSink sink) {
    rows.finish(sink);
  }

  @Override
  public String place() {
    return place != null ? place : rows.place();
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
