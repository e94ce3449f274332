package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.Sample;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a table of rows whose cells have names and no order, as the members of JSON objects do. A
 * name that comes later becomes one more column, and the columns are then decided again.
 */
public final class Members {
  private static final int MOST_NAMES = 1 << 12;

  /** A cell, with one of the marks of {@link Fields}. */
  public record Cell(String text, byte mark) {
    public Cell(String text) {
      this(text, Fields.TYPED);
    }
  }

  private static final Cell ABSENT = new Cell("", Fields.ABSENT);

  private final Set<String> names = new LinkedHashSet<>();
  private final List<Fields> first = new ArrayList<>();
  private final ReadOptions options;
  private RowReader reader;

  /** Takes the first rows, of which there is at least one. */
  public Members(List<Map<String, Cell>> sample, long line, ReadOptions options) {
    this.options = options;
    sample.forEach(row -> names.addAll(row.keySet()));
    for (Map<String, Cell> row : sample) {
      try {
        first.add(cells(row));
      } catch (Fault badRow) {
        // It is met again, once the rows before it are safe.
      }
    }
    if (options.delete() || sample.stream().allMatch(Members::removes)) {
      // A removal need not have the members that the options name.
      options.named().stream()
          .filter(name -> ColumnNames.indexOf(List.copyOf(names), name) < 0)
          .forEach(names::add);
    }
    reader = decide(first, line);
  }

  public RowReader reader() {
    return reader;
  }

  /** Returns a row, with what it was before if that is known. */
  public Row row(Map<String, Cell> row, @Nullable Map<String, Cell> before) {
    if (names.addAll(row.keySet())) {
      reader = decide(Stream.concat(first.stream(), Stream.of(cells(row))).toList(), 0);
    }
    return new Row(cells(row), reader, before == null ? null : cells(before));
  }

  private static boolean removes(Map<String, Cell> row) {
    return Stream.of("op", "__op")
        .anyMatch(op -> Operations.isRemoval(row.getOrDefault(op, ABSENT).text));
  }

  private RowReader decide(List<Fields> rows, long line) {
    if (names.size() > MOST_NAMES) {
      throw Fault.atLine(line, "the rows have more than the limit of " + MOST_NAMES + " members");
    }
    return new RowReader(
        new Sample(List.copyOf(names), rows, Sample.Style.MEMBERS, line), '\0', options);
  }

  private Fields cells(Map<String, Cell> row) {
    Fields cells = new Fields();
    for (String name : names) {
      Cell cell = row.getOrDefault(name, ABSENT);
      cells.add(cell.text, cell.mark);
    }
    return cells;
  }
}
