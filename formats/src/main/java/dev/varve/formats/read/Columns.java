package dev.varve.formats.read;

import dev.varve.formats.Printable;
import java.util.ArrayList;
import java.util.List;

/**
 * Which columns are what, counted from 0.
 *
 * @param source the column of the source
 * @param target the column of the target
 * @param weight the column of the weight, or {@link #NONE}
 */
record Columns(int source, int target, int weight) {
  static final int NONE = -1;

  private static final int MOST_NAMES_SHOWN = 12;

  /** Returns the columns of a table with these {@code names}, as stated or by what they say. */
  static Columns of(List<String> names, ReadOptions options, long line) {
    if (!options.columns.isEmpty()) {
      return stated(names, options, line);
    }
    ColumnNames.Ends ends = ColumnNames.best(names);
    if (ends == null) {
      throw Fault.atLine(
          line, "no source and target are among " + list(names) + "; name them with --columns");
    }
    return new Columns(ends.source(), ends.target(), ColumnNames.weight(names));
  }

  /** Returns the columns that the options state. {@code names} is empty if there is no header. */
  static Columns stated(List<String> names, ReadOptions options, long line) {
    List<String> stated = options.columns;
    return new Columns(
        find(stated.get(0), names, line),
        find(stated.get(1), names, line),
        stated.size() > 2 ? find(stated.get(2), names, line) : NONE);
  }

  private static int find(String column, List<String> names, long line) {
    long position = Numbers.natural(column);
    if (position >= 1 && position <= (names.isEmpty() ? Integer.MAX_VALUE / 2 : names.size())) {
      return (int) position - 1;
    }
    int index = ColumnNames.indexOf(names, column);
    if (index < 0) {
      throw Fault.atLine(
          line,
          "--columns names "
              + Printable.quote(column)
              + (names.isEmpty()
                  ? ", but there is no header, and positions count from 1"
                  : ", but the columns are " + list(names)));
    }
    return index;
  }

  /** Tells whether the options pick some column by its name. */
  static boolean areNamed(ReadOptions options) {
    for (String column : options.columns) {
      if (Numbers.natural(column) < 0) {
        return true;
      }
    }
    return false;
  }

  /** In a format whose columns are fixed, all that can be chosen is to leave out the weights. */
  static boolean keepsFixedWeight(ReadOptions options, Format format) {
    List<String> stated = options.columns;
    if (!stated.equals(List.of("1", "2", "3").subList(0, stated.size()))) {
      throw Fault.ofFile(
          "the columns of " + format.title() + " are fixed; --columns 1,2 leaves out its weights");
    }
    return stated.size() != 2;
  }

  boolean uses(int column) {
    return column >= 0 && (column == source || column == target || column == weight);
  }

  /** Says which columns were taken as what, and which of {@code width} were left out. */
  String describe(List<String> names, int width) {
    List<String> unused = new ArrayList<>();
    for (int i = 0; i < width && unused.size() < MOST_NAMES_SHOWN; i++) {
      if (!uses(i)) {
        unused.add(label(i, names));
      }
    }
    return ("source = " + label(source, names))
        + (", target = " + label(target, names))
        + (weight == NONE ? "" : ", weight = " + label(weight, names))
        + (unused.isEmpty() ? "" : "; not stored: " + String.join(", ", unused));
  }

  private static String label(int column, List<String> names) {
    return "column "
        + (column + 1)
        + (column < names.size() ? " " + Printable.quote(names.get(column)) : "");
  }

  private static String list(List<String> names) {
    return String.join(", ", names.stream().limit(MOST_NAMES_SHOWN).map(Printable::quote).toList());
  }
}
