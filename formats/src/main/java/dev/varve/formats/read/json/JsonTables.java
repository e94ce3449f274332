package dev.varve.formats.read.json;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.ColumnRules;
import dev.varve.formats.read.columns.Role;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.PartShape;
import dev.varve.formats.read.rows.RowSource;
import dev.varve.formats.read.table.Members;
import dev.varve.formats.read.table.Row;
import dev.varve.formats.read.table.RowReader;
import dev.varve.formats.read.table.Rows;
import dev.varve.formats.read.table.TableSource;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows of JSON values. Arrays, objects, and objects with just a "vertex" each are a table of
 * their own.
 */
final class JsonTables {
  private final List<JsonValue> sample;
  private final long firstLine;
  private final ReadOptions options;
  private @Nullable Members edges;
  private @Nullable Members vertices;
  private @Nullable RowReader arrays;

  /** Takes the first values, without their envelopes. */
  JsonTables(List<JsonValue> sample, long firstLine, ReadOptions options) {
    this.sample = sample;
    this.firstLine = firstLine;
    this.options = options;
  }

  /** Returns some rows as a source, with the shape that the first edge has. */
  RowSource source(Rows rows) {
    RowReader reader =
        sample.stream()
            .filter(JsonValue::isNested)
            .min(Comparator.comparing(JsonTables::isVertex))
            .map(first -> first.isObject() ? objects(first).reader() : arrays(first))
            .orElse(null);
    // Rows that are bad must still be met, and a first vertex says nothing of the weights.
    return reader == null || !reader.columns().has(Role.TARGET)
        ? new TableSource(
            rows,
            firstLine == 0
                ? PartShape.silent(Format.JSON_LINES, "no rows")
                : new PartShape(Format.JSON_LINES, "", false, options.weight() != null, firstLine))
        : TableSource.of(rows, reader, reader.shape(Format.JSON_LINES, ""));
  }

  /** Returns the reader that edges in objects have just now, if there has been one. */
  @Nullable RowReader objectReader() {
    return edges == null ? null : edges.reader();
  }

  /** Returns the row that a value is, or null for a header or a tombstone. */
  @Nullable Row row(JsonValue value) {
    if (value.isObject()) {
      return objects(value).row(Envelopes.row(value), Envelopes.before(value));
    } else if (value.isNull()) {
      return null;
    } else if (!value.isNested()) {
      throw Fault.ofRow("an edge is a JSON object or array");
    }
    RowReader reader = arrays(value);
    Fields cells = cells(value);
    if (reader.sample().names().isEmpty()) {
      cells.takeSign(2);
    }
    return !reader.sample().names().isEmpty() && cells.texts().equals(reader.sample().names())
        ? null
        : new Row(cells, reader);
  }

  private static boolean isVertex(JsonValue value) {
    return ColumnRules.areOfVertex(value.members().keySet());
  }

  private Members objects(JsonValue value) {
    boolean vertex = isVertex(value);
    Members known = vertex ? vertices : edges;
    if (known == null) {
      known =
          new Members(
              like(value, other -> other.isObject() && isVertex(other) == vertex).stream()
                  .map(Envelopes::row)
                  .toList(),
              firstLine,
              vertex ? new ReadOptions() : options);
      vertices = vertex ? known : vertices;
      edges = vertex ? edges : known;
    }
    return known;
  }

  private RowReader arrays(JsonValue value) {
    if (arrays == null) {
      List<Fields> rows =
          new ArrayList<>(
              like(value, other -> other.elements() != null).stream()
                  .map(JsonTables::cells)
                  .toList());
      boolean hasHeader =
          options.header() != null
              ? options.header()
              : ColumnNames.ends(rows.getFirst().texts()) != null;
      List<String> names = hasHeader ? rows.removeFirst().texts() : List.of();
      rows.stream().filter(_ -> !hasHeader).forEach(row -> row.takeSign(2));
      arrays =
          new RowReader(new Sample(names, rows, Sample.Style.PLACES, firstLine), '\0', options);
    }
    return arrays;
  }

  /** Returns the first values of one's kind, or itself if none of them is. */
  private List<JsonValue> like(JsonValue value, Predicate<JsonValue> kind) {
    List<JsonValue> first = sample.stream().filter(kind).toList();
    return first.isEmpty() ? List.of(value) : first;
  }

  private static Fields cells(JsonValue array) {
    Fields cells = new Fields();
    array.items().forEach(item -> cells.add(item.text(), item.cell().mark()));
    return cells;
  }
}
