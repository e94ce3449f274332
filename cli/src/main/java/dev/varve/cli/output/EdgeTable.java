package dev.varve.cli.output;

import dev.varve.View;
import dev.varve.core.Key;
import dev.varve.formats.write.Column;
import dev.varve.formats.write.TableWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The table of edges that export, diff and a dry run print, and that ingest reads back. */
public record EdgeTable(boolean signed, boolean weighted) {
  public static final Column WEIGHT = new Column("weight", Column.Type.NUMBER);
  public static final Column SIGN = new Column("op", Column.Type.TEXT);

  /** Only the library can create the empty key, which no table tells from a missing one. */
  public static void warnOfEmptyKey(Console console, View... views) {
    if (Arrays.stream(views).anyMatch(view -> view.contains(Key.of("")))) {
      console.tell("warning: a vertex has the empty key, and ingest will not read its edges back");
    }
  }

  public List<Column> columns(Column.Type keys) {
    List<Column> columns =
        new ArrayList<>(List.of(new Column("source", keys), new Column("target", keys)));
    if (signed) {
      columns.addFirst(SIGN);
    }
    if (weighted) {
      columns.add(WEIGHT);
    }
    return columns;
  }

  public void row(TableWriter table, boolean removes, Key source, Key target, double weight) {
    if (signed) {
      table.word(removes ? "-" : "+");
    }
    table.key(source);
    table.key(target);
    if (weighted) {
      table.number(weight);
    }
    table.endRow();
  }
}
