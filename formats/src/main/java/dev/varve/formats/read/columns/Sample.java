package dev.varve.formats.read.columns;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.formats.Printable;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.write.Heading;
import dev.varve.formats.write.TableWriter;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a table, by which its columns are judged. */
public final class Sample {
  private static final int ROWS_SHOWN = 3;
  private static final int COLUMNS_SHOWN = 40;
  private static final int WIDEST_CELL = 24;

  /** How the columns of a format are told apart. */
  public enum Style {
    /** By their places, which every row has. */
    PLACES,
    /** By their places, and a row has only those that are used. */
    COLUMNS,

    /** By names, in no order. A row may lack some. */
    MEMBERS
  }

  private final List<String> names;
  private final List<Fields> rows;
  private final Style style;
  private final long line;
  private final Map<Integer, List<String>> values = new HashMap<>();

  /**
   * Takes the rows, of which those that add an edge count if there are any.
   *
   * @param names empty if there is no header
   * @param line where the table starts, or 0
   */
  public Sample(List<String> names, List<Fields> rows, Style style, long line) {
    List<Fields> added = rows.stream().filter(row -> row.sign() != '-' && row.count() > 1).toList();
    this.names = names;
    this.rows = added.isEmpty() ? rows : added;
    this.style = style;
    this.line = line;
  }

  public List<String> names() {
    return names;
  }

  public List<Fields> rows() {
    return rows;
  }

  public Style style() {
    return style;
  }

  public long line() {
    return line;
  }

  /** Returns the name of a column, which is empty if it has none. */
  public String name(int column) {
    return column >= 0 && column < names.size() ? names.get(column) : "";
  }

  /** Returns how many columns the header has, or else the first row. */
  public int width() {
    return !names.isEmpty()
        ? names.size()
        : rows.isEmpty() ? 2 : Math.max(2, rows.getFirst().count());
  }

  /** Returns the cells of a column that are not empty. */
  public List<String> values(int column) {
    return values.computeIfAbsent(
        column,
        _ -> rows.stream().map(row -> row.text(column)).filter(cell -> !cell.isEmpty()).toList());
  }

  /** Tells whether half of them or more pass a test, so that one bad row decides nothing. */
  boolean mostly(int column, Predicate<String> test) {
    int half = Math.ceilDiv(values(column).size(), 2);
    return half > 0 && values(column).stream().filter(test).limit(half).count() == half;
  }

  /** Goes by the first cell or by most. */
  boolean hasNumbers(int column) {
    return values(column).stream().limit(1).anyMatch(Weights::isNumber)
        || mostly(column, Weights::isNumber);
  }

  boolean all(int column, Predicate<String> test) {
    return !values(column).isEmpty() && values(column).stream().allMatch(test);
  }

  /** Tells whether a column goes up by one in each row. */
  public boolean counts(int column) {
    long first = rows.isEmpty() ? -1 : rows.getFirst().natural(column);
    return first >= 0
        && IntStream.range(0, rows.size()).allMatch(i -> rows.get(i).natural(column) == first + i);
  }

  /** Tells whether the first column has the signs of the rows. Positions count from after it. */
  boolean startsWithSigns() {
    return !names.isEmpty()
        && width() > 2
        && !rows.isEmpty()
        && rows.stream()
            .limit(ColumnNames.plain(name(0)).equals("op") ? 1 : rows.size())
            .allMatch(row -> row.is(0, '+') || row.is(0, '-'));
  }

  /** Returns the column that an option names. */
  int find(String option, String column) {
    long position = Numbers.natural(column);
    int skipped = startsWithSigns() && !option.equals("--op") ? 1 : 0;
    if (position >= 1
        && position + skipped <= (names.isEmpty() ? Fields.MOST_FIELDS : names.size())) {
      return (int) position + skipped - 1;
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

  /** Returns a column as a message calls it. */
  String label(int column) {
    int position = column + (startsWithSigns() ? 0 : 1);
    return (position == 0 ? "" : "column " + position + (names.isEmpty() ? "" : " "))
        + (names.isEmpty() ? "" : Printable.quote(name(column)));
  }

  /**
   * Returns a refusal that shows the first rows, and the options that settle it. Words in capitals
   * are to be filled in.
   */
  public Fault question(String cause, String options) {
    int first = startsWithSigns() ? 1 : 0;
    List<List<String>> shown =
        Stream.<IntFunction<String>>concat(
                Stream.of(this::name), rows.stream().limit(ROWS_SHOWN).map(row -> row::text))
            .map(
                cells ->
                    IntStream.range(first, width())
                        .limit(COLUMNS_SHOWN)
                        .mapToObj(column -> Printable.start(cells.apply(column), WIDEST_CELL))
                        .toList())
            .toList();
    return Fault.question(line, cause + "; say " + options + "\n" + preview(shown), options)
        .showing(shown);
  }

  /** Returns some rows under the numbers of their columns. */
  private String preview(List<List<String>> shown) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    TableWriter table =
        TableWriter.forTerminal(
            text,
            IntStream.rangeClosed(1, shown.getFirst().size())
                .mapToObj(column -> new Heading(Integer.toString(column), Heading.Type.TEXT))
                .toList());
    shown.stream().skip(names.isEmpty() ? 1 : 0).forEach(row -> row.forEach(table::text));
    table.finish();
    return text.toString(UTF_8).indent(2).stripTrailing();
  }
}
