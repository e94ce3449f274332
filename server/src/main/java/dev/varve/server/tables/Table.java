package dev.varve.server.tables;

import dev.varve.View;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.util.List;
import java.util.function.Consumer;

/** A table that is read from the store while it is written. */
@SuppressWarnings("exports")
public interface Table {
  /** A table that needs no more than its two parts. */
  record Of(List<Heading> columns, Consumer<TableWriter> rows) implements Table {
    @Override
    public void writeRows(TableWriter out) {
      rows.accept(out);
    }
  }

  List<Heading> columns();

  void writeRows(TableWriter out);

  /** Returns the type of column that holds every key of a view's store. */
  static Heading.Type keyType(View view) {
    return view.hasTextKeys() ? Heading.Type.TEXT : Heading.Type.INTEGER;
  }
}
