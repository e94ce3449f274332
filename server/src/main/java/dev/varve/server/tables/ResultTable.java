package dev.varve.server.tables;

import dev.varve.core.Key;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.OutputFormat;
import dev.varve.formats.write.TableWriter;
import dev.varve.query.Result;
import java.util.List;
import java.util.function.Consumer;

/** The table of a result: a vertex and its value in each row. */
@SuppressWarnings("exports")
public final class ResultTable {
  private ResultTable() {}

  /** Returns the type for a result's keys. Finding it takes a pass, which only Parquet needs. */
  public static Heading.Type keyType(Result result, OutputFormat format) {
    boolean[] text = {format != OutputFormat.PARQUET};
    if (!text[0]) {
      result.forEach(each -> text[0] |= each.vertex() instanceof Key.Text);
    }
    return text[0] ? Heading.Type.TEXT : Heading.Type.INTEGER;
  }

  public static List<Heading> columns(Result result, Heading.Type keys) {
    return List.of(
        new Heading("vertex", keys),
        new Heading("value", result.kind() == Result.Kind.KEY ? keys : Heading.Type.NUMBER));
  }

  /** Visits so many of the greatest entries, or with 0 all. */
  public static void forEach(Result result, int top, Consumer<Result.Entry> visitor) {
    if (top > 0) {
      result.top(top).forEach(visitor);
    } else {
      result.forEach(visitor);
    }
  }

  /** Writes the two cells of an entry, and leaves the row open. */
  public static TableWriter cells(Result.Entry entry, TableWriter table) {
    table.key(entry.vertex());
    if (entry.label() != null) {
      table.key(entry.label());
    } else {
      table.number(entry.value());
    }
    return table;
  }
}
