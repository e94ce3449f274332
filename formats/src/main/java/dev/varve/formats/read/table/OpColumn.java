package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Which column of a table says whether a row adds or removes.
 *
 * @param column that column, or {@link Columns#NONE}
 * @param name its name, if it has one
 * @param sample its first values
 * @param watched other columns that might say so, in which a word for a removal is refused
 */
record OpColumn(int column, String name, List<String> sample, List<Integer> watched) {
  static final OpColumn NONE = new OpColumn(Columns.NONE, "", List.of(), List.of());

  /**
   * Goes by the options, or by a name or a first column that leaves no doubt. A {@code leadingSign}
   * is no column.
   */
  static OpColumn find(
      List<String> names,
      List<SampleRow> data,
      boolean leadingSign,
      Preamble preamble,
      ReadOptions options,
      long line) {
    if (preamble.dynamic()) {
      return new OpColumn(2, "", List.of(), List.of());
    } else if (leadingSign) {
      return NONE;
    }
    int column = Operations.column(names, options, line);
    if (column == Columns.NONE
        && names.isEmpty()
        && options.op() == null
        && options.columns().isEmpty()
        && !"1".equals(options.times().kind())) {
      return inFront(data, line);
    } else if (column == Columns.NONE) {
      return NONE;
    }
    String name = column < names.size() ? names.get(column) : "";
    List<String> values =
        data.stream()
            .map(
                row ->
                    column == 0 && row.sign() != 0 ? String.valueOf(row.sign()) : row.cell(column))
            .toList();
    boolean isLabel =
        options.op() == null
            && !name.equals("__deleted")
            && 2 * values.stream().filter(Operations::isWord).count() < values.size()
            && !values.getFirst().matches("[-+]");
    return isLabel ? NONE : new OpColumn(column, name, values, List.of());
  }

  static OpColumn inFront(List<SampleRow> data, long line) {
    if (data.isEmpty()
        || !data.stream()
            .allMatch(
                row ->
                    row.sign() == 0
                        && row.width() > 2
                        && !row.isNumber(0)
                        && Operations.isWord(row.cell(0)))) {
      return NONE;
    }
    List<String> values = data.stream().map(row -> row.cell(0)).toList();
    if (values.stream().allMatch(Operations::isPlainOp)) {
      return new OpColumn(0, "", values, List.of());
    } else if (values.size() > 1
        && values.stream().anyMatch(Operations::isRemoval)
        && data.stream().allMatch(row -> row.isNumber(1) == row.isNumber(2))) {
      throw Fault.atLine(
          line,
          "the first column looks like additions and removals; say --op 1, or --op none if it has the sources");
    }
    return NONE;
  }

  /** Picks the columns to watch, and refuses the table if its first rows have a removal there. */
  OpColumn watching(
      List<String> names, List<SampleRow> data, Columns columns, ReadOptions options) {
    int width = !names.isEmpty() ? names.size() : data.isEmpty() ? 0 : data.getFirst().width();
    if (column != Columns.NONE
        || options.op() != null
        || options.delete()
        || width < 3
        || data.stream().anyMatch(row -> row.sign() != 0)) {
      return this;
    }
    OpColumn watching =
        new OpColumn(
            column,
            name,
            sample,
            IntStream.range(0, width)
                .filter(
                    i ->
                        (!columns.uses(i) || (!names.isEmpty() && i != columns.kind()))
                            && ((i < names.size() && Operations.isTelling(names.get(i)))
                                || (!data.isEmpty()
                                    && data.stream()
                                        .allMatch(row -> Operations.isSureWord(row.cell(i))))))
                .boxed()
                .toList());
    for (SampleRow row : data) {
      try {
        watching.requireNoRemoval(names, row::cell);
      } catch (Fault fault) {
        throw Fault.atLine(row.line(), String.valueOf(fault.getMessage()));
      }
    }
    return watching;
  }

  boolean isAbsent() {
    return column == Columns.NONE;
  }

  Operations reader(ReadOptions options) {
    return new Operations(name, sample, options);
  }

  void requireNoRemoval(List<String> names, IntFunction<String> cells) {
    for (int each : watched) {
      Operations.requireNoRemoval(
          each < names.size() && Columns.canName(names, each)
              ? names.get(each)
              : Integer.toString(each + 1),
          cells.apply(each));
    }
  }
}
