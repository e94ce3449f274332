package dev.varve.formats.read.columns;

import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which columns are what, counted from 0.
 *
 * @param source the column of the source
 * @param target the column of the target
 * @param weight the column of the weight, or {@link #NONE}
 * @param time the column of the time, or {@link #NONE}
 */
public record Columns(int source, int target, int weight, int time) {
  public static final int NONE = -1;

  private static final int MOST_NAMES_SHOWN = 12;

  public Columns(int source, int target, int weight) {
    this(source, target, weight, NONE);
  }

  public Columns withTime(int column) {
    return new Columns(source, target, weight, column);
  }

  /** Returns the columns of a table with these {@code names}, as stated or by what they say. */
  public static Columns of(List<String> names, int time, ReadOptions options, long line) {
    if (!options.columns().isEmpty()) {
      return stated(names, options, line).withTime(time);
    }
    int op = Operations.column(names, options, line);
    ColumnNames.Ends ends =
        ColumnNames.best(
            IntStream.range(0, names.size())
                .mapToObj(i -> i == op || i == time ? "" : names.get(i))
                .toList());
    if (ends == null) {
      throw Fault.atLine(
          line,
          "no source and target are among " + Printable.list(names) + "; name them with --columns");
    }
    // Pandas numbers the columns that have no names.
    boolean numbered = names.size() > 3 && names.subList(0, 4).equals(List.of("", "0", "1", "2"));
    return new Columns(
        ends.source(), ends.target(), numbered && time != 3 ? 3 : ColumnNames.weight(names), time);
  }

  /** Returns the columns that the options state. {@code names} is empty if there is no header. */
  public static Columns stated(List<String> names, ReadOptions options, long line) {
    List<String> stated = options.columns();
    return new Columns(
        find("--columns", stated.get(0), names, line),
        find("--columns", stated.get(1), names, line),
        stated.size() > 2 ? find("--columns", stated.get(2), names, line) : NONE);
  }

  /** Returns the column that an option names. */
  public static int find(String option, String column, List<String> names, long line) {
    long position = Numbers.natural(column);
    if (position >= 1 && position <= (names.isEmpty() ? Integer.MAX_VALUE / 2 : names.size())) {
      return (int) position - 1;
    }
    int index = ColumnNames.indexOf(names, column);
    if (index < 0) {
      throw Fault.atLine(
          line,
          option
              + " names "
              + Printable.quote(column)
              + (names.isEmpty()
                  ? ", but there is no header, and positions count from 1"
                  : ", but the columns are " + Printable.list(names)));
    }
    return index;
  }

  /** Tells whether the options pick some column by its name. */
  public static boolean areNamed(ReadOptions options) {
    for (String column : options.columns()) {
      if (Numbers.natural(column) < 0) {
        return true;
      }
    }
    return false;
  }

  /** In a format whose columns are fixed, all that can be chosen is to leave out the weights. */
  public static boolean keepsFixedWeight(ReadOptions options, Format format) {
    List<String> stated = options.columns();
    if (!stated.equals(List.of("1", "2", "3").subList(0, stated.size()))) {
      throw Fault.ofFile(
          "the columns of " + format.title() + " are fixed; --columns 1,2 leaves out its weights");
    }
    return stated.size() != 2;
  }

  public boolean uses(int column) {
    return column >= 0
        && (column == source || column == target || column == weight || column == time);
  }

  /** Tells whether {@code --columns} can pick a column by its name. */
  public static boolean canName(List<String> names, int column) {
    String name = names.get(column);
    return !name.isEmpty()
        && !name.contains(",")
        && Numbers.natural(name) < 0
        && names.indexOf(name) == column;
  }

  /** Tells of the first column of numbers that might be the weight, and is not stored. */
  public void noteNumbersLeftOut(List<String> names, IntPredicate isNumeric, Notes notes) {
    IntStream.range(0, names.size())
        .filter(i -> !uses(i) && ColumnNames.mayBeWeight(names.get(i)) && isNumeric.test(i))
        .findFirst()
        .ifPresent(
            column ->
                notes.numbersLeftOut(
                    names.get(column),
                    IntStream.of(source, target, column)
                        .mapToObj(i -> canName(names, i) ? names.get(i) : Integer.toString(i + 1))
                        .collect(Collectors.joining(","))));
  }

  /** Says which columns were taken as what, and which of {@code width} were left out. */
  public String describe(List<String> names, int width) {
    List<String> unused = new ArrayList<>();
    for (int i = 0; i < width && unused.size() < MOST_NAMES_SHOWN; i++) {
      if (!uses(i)) {
        unused.add(label(i, names));
      }
    }
    return ("source = " + label(source, names))
        + (", target = " + label(target, names))
        + (weight == NONE ? "" : ", weight = " + label(weight, names))
        + (time == NONE ? "" : ", time = " + label(time, names))
        + (unused.isEmpty() ? "" : "; not stored: " + String.join(", ", unused));
  }

  private static String label(int column, List<String> names) {
    return "column "
        + (column + 1)
        + (column < names.size() ? " " + Printable.quote(names.get(column)) : "");
  }
}
