package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import java.util.List;

/** The first rows of a table that is not text, to be judged as the same rows of text are. */
public final class FirstRows {
  private final List<String> names;
  private final List<SampleRow> rows;

  /** Takes the cells of each row. {@code names} is empty if the columns have none. */
  public FirstRows(List<String> names, List<List<String>> cells) {
    this.names = names;
    rows = cells.stream().map(row -> new SampleRow(0, "", '\0', row, "", false, 0)).toList();
  }

  /** Tells whether the rows could speak against these ends, and so are worth reading. */
  public static boolean mayObject(List<String> names, Columns columns, ReadOptions options) {
    return (names.size() > 2 && !Evidence.areEndsSettled(names, columns, options))
        || Evidence.mayHaveTwoKinds(names, columns, options);
  }

  /** Refuses ends that seem to be something else. {@code complete} says that no rows follow. */
  public void requireLikelyEnds(Columns columns, boolean complete, ReadOptions options) {
    if (!rows.isEmpty() && !Evidence.areEndsSettled(names, columns, options)) {
      new Evidence(rows, names, columns, complete)
          .objection(options.textOnly())
          .ifPresent(
              objection -> {
                throw Fault.ofFile(objection);
              });
    }
    Evidence.requireOneKindOfVertex(rows, names, columns, options);
  }

  /** Returns the first column if it can only be the op, and refuses one that may be. */
  public int opInFront() {
    return OpColumn.inFront(rows, 0).column();
  }
}
