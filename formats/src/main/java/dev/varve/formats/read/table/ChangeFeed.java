package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.ColumnRoles;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import java.util.stream.IntStream;

/** Refuses those changes of a database's table that do not say which edge they end. */
final class ChangeFeed {
  private static final String NEEDS_OLD_ROWS =
      "have the database log whole old rows (REPLICA IDENTITY FULL in PostgreSQL)";

  private final ColumnRoles columns;
  private final String opName;

  /** Whether a row may have a key apart from its ends, so that an update can change those. */
  private final boolean mayMove;

  /** Whether the edge from 0 to 0 has been added, so that an old row may really be that. */
  private boolean hasZeroLoop;

  ChangeFeed(Sample sample, ColumnRoles columns, ReadOptions options) {
    this.columns = columns;
    opName = sample.name(columns.of(Role.OP));
    mayMove =
        options.op() == null
            && options.endsMayChange()
            && IntStream.range(0, sample.width())
                .anyMatch(
                    column ->
                        !columns.uses(column)
                            && !sample.name(column).startsWith("__")
                            && !ColumnNames.speaksOfTime(sample.name(column)));
  }

  /** Tells whether a table's rows are Debezium's events. */
  static boolean isIn(Sample sample, ColumnRoles columns) {
    return sample.name(columns.of(Role.OP)).startsWith("__");
  }

  void check(Row row, boolean removes) {
    Fields old = removes ? row.cells() : row.before();
    if (old != null
        && (lacks(old, Role.SOURCE)
            || lacks(old, Role.TARGET)
            || (hasZeros(old) && !hasZeroLoop))) {
      throw Fault.ofRow("the event does not say which edge the row was; " + NEEDS_OLD_ROWS);
    } else if (old == null
        && mayMove
        && (opName.equals("__deleted") || row.cells().is(columns.of(Role.OP), 'u'))) {
      throw Fault.ofRow(
          "an update without its old row would leave an edge that it has moved; send Debezium's events whole and %s, or say --op %s if no update changes a source or a target"
              .formatted(NEEDS_OLD_ROWS, opName));
    }
    hasZeroLoop |= !removes && hasZeros(row.cells());
  }

  private boolean lacks(Fields row, Role end) {
    return row.text(columns.of(end)).isEmpty();
  }

  /** Where only the table's key is logged, Debezium puts zeros in columns that cannot be null. */
  private boolean hasZeros(Fields row) {
    return row.is(columns.of(Role.SOURCE), '0') && row.is(columns.of(Role.TARGET), '0') && mayMove;
  }
}
