package dev.varve.formats.read.table;

import dev.varve.formats.read.text.Fields;
import org.jspecify.annotations.Nullable;

/**
 * A row of a table.
 *
 * @param reader knows its columns
 * @param before what the row was, if a change feed says so
 */
public record Row(Fields cells, RowReader reader, @Nullable Fields before) {
  public Row(Fields cells, RowReader reader) {
    this(cells, reader, null);
  }
}
