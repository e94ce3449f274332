package dev.varve.formats.read.table;

import dev.varve.core.Combine;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.RowTimes;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.time.TimeReader;
import java.util.List;
import java.util.function.Predicate;

/**
 * Where a table's rows have their time.
 *
 * @param column its column, or {@link Columns#NONE}
 * @param day the column of its date, if that stands apart from the time of day
 * @param sample the first values
 */
public record TimeCells(int column, int day, List<String> sample) {
  static final TimeCells NONE = new TimeCells(Columns.NONE, Columns.NONE, List.of());

  /** Goes by the options and the names, and then by the values. */
  static TimeCells find(
      List<String> names, List<SampleRow> data, Preamble preamble, ReadOptions options, long line) {
    List<SampleRow> added = data.stream().filter(row -> row.sign() != '-').toList();
    List<SampleRow> rows = added.isEmpty() ? data : added;
    if (!TimeColumn.isWanted(options)
        || (names.isEmpty() && rows.isEmpty() && options.times().column() == null)) {
      return NONE;
    }
    int named =
        TimeColumn.find(names, i -> rows.stream().map(row -> row.cell(i)).toList(), options, line);
    int column =
        named != Columns.NONE || rows.isEmpty() ? named : byValues(names, rows, preamble, options);
    if (column == Columns.NONE) {
      return NONE;
    }
    return new TimeCells(
        column,
        rows.isEmpty() ? Columns.NONE : TimeColumn.dayOf(rows.getFirst().cell(column), names),
        rows.stream().map(row -> row.cell(column)).toList());
  }

  /** KONECT has times in the fourth column, and SNAP in the last of three or four. */
  private static int byValues(
      List<String> names, List<SampleRow> rows, Preamble preamble, ReadOptions options) {
    int width = rows.getFirst().width();
    Columns stated = Columns.stated(names, options, rows.getFirst().line());
    for (int i = 0; i < width && width > 2; i++) {
      int column = i;
      Predicate<String> test =
          names.isEmpty() && column > 1 ? TimeReader::looksLikeTime : TimeReader::isDate;
      if (!stated.uses(column)
          && 2 * rows.stream().filter(row -> test.test(row.cell(column))).count() > rows.size()) {
        return column;
      }
    }
    boolean hasKind = stated.kind() != Columns.NONE;
    int place = width > (hasKind ? 4 : 3) || preamble.isKonect() ? 3 : 2;
    int last = hasKind && stated.kind() <= place ? place + 1 : place;
    // Rows that are listed to be removed may come from an export, where a count is the weight.
    boolean removes = options.delete() || rows.getFirst().sign() == '-';
    boolean mayBeWeight =
        place == 2
            && (options.usualTime() != null
                || (Boolean.TRUE.equals(options.weighted())
                    && (options.combine() != Combine.COUNT || removes)
                    && options.findsWeight()));
    return names.isEmpty() && !mayBeWeight && !stated.uses(last) && rows.getFirst().isNumber(last)
        ? last
        : Columns.NONE;
  }

  boolean isAbsent() {
    return column == Columns.NONE;
  }

  /** Reads the time of a row whose columns start at the field {@code first}. */
  void read(Fields fields, int first, boolean ofRemoval, RowTimes times) {
    if (isAbsent()) {
      return;
    }
    long number = fields.natural(first + column);
    if (number >= 0 && times.reader().microsPerUnit() > 0) {
      times.set(times.reader().read(number));
    } else {
      String time = fields.text(first + column);
      times.read(
          day == Columns.NONE ? time : TimeReader.join(fields.text(first + day), time), ofRemoval);
    }
  }
}
