package dev.varve.server.tables;

import dev.varve.View;
import dev.varve.formats.write.Column;
import dev.varve.formats.write.TableWriter;
import java.util.List;

/** A table that is read from the store while it is written. */
@SuppressWarnings("exports")
public interface Table {
  List<Column> columns();

  void writeRows(TableWriter out);

  /** Returns the type of column that holds every key of a view's store. */
  static Column.Type keyType(View view) {
    return view.hasTextKeys() ? Column.Type.TEXT : Column.Type.INTEGER;
  }
}
