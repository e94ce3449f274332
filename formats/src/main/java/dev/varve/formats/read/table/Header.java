package dev.varve.formats.read.table;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.columns.Operations;
import dev.varve.formats.read.columns.TimeColumn;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Weights;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rows above a table's data.
 *
 * @param titles how many rows of title come first
 * @param present whether a header follows them
 */
record Header(int titles, boolean present) {
  /** How far down a header is looked for. */
  static final int DEEPEST = 10;

  private static final int ROWS_OF_NUMBERS = 100;
  static final Header NONE = new Header(0, false);

  /** Returns how many rows come before the data. */
  int rows() {
    return titles + (present ? 1 : 0);
  }

  static boolean hasUsualNames(SampleRow row) {
    return mayBeNames(row) && ColumnNames.usual(row.cells()) != null;
  }

  private static boolean mayBeNames(SampleRow row) {
    return row.sign() == 0 && row.width() > 1 && !row.isNumber(0) && !row.isNumber(1);
  }

  /** Finds the header of a file if it is {@code named}, and else of a stream. */
  static Header find(List<SampleRow> rows, char delimiter, boolean named, ReadOptions options) {
    if (rows.isEmpty() || Boolean.FALSE.equals(options.header())) {
      return NONE;
    }
    boolean stated =
        options.header() != null
            || (Columns.areNamed(options) && rows.getFirst().attributes().isEmpty())
            || Operations.isNamed(options)
            || TimeColumn.isNamed(options);
    for (int i = 0; i < Math.min(DEEPEST, rows.size()); i++) {
      SampleRow row = rows.get(i);
      if (hasUsualNames(row) || hasStatedNames(row, options)) {
        if (stated || areTitles(rows, i)) {
          return new Header(i, true);
        }
        refuseIfUnlikeData(rows, i);
        break;
      }
      if (row.sign() != 0 || row.startsWithNumbers()) {
        break;
      }
    }
    int first = 0;
    while (first < DEEPEST && first + 1 < rows.size() && isLone(rows.get(first))) {
      first++;
    }
    if (stated) {
      return new Header(first, true);
    }
    SampleRow top = rows.getFirst();
    if (HeaderSigns.isAboveRowNames(rows)
        || (mayBeNames(top)
            && HeaderSigns.lacksRowNames(top, rows.subList(1, rows.size()), delimiter))) {
      return new Header(0, true);
    }
    if (!named) {
      return NONE;
    }
    Header aboveNumbers = aboveNumbers(rows, options);
    if (aboveNumbers.rows() > 0) {
      return aboveNumbers;
    }
    if (hasLikelyNames(rows.subList(first, rows.size()))) {
      return new Header(first, true);
    }
    // Without the empty row below it, a lone word may be an edge that has lost its target.
    return rows.get(first).afterGap() ? new Header(first, false) : NONE;
  }

  private static boolean isLone(SampleRow row) {
    return row.width() == 1 && row.sign() == 0 && !row.isNumber(0);
  }

  /**
   * Tells whether the comment above the rows is their header. It is taken so only if it must be,
   * since a comment that agrees with the usual reading of the columns changes nothing.
   */
  static boolean isInComment(SampleRow comment, SampleRow first, ReadOptions options) {
    if (comment.width() != first.width()
        || Boolean.FALSE.equals(options.header())
        || hasUsualNames(first)
        || hasStatedNames(first, options)) {
      return false;
    }
    ColumnNames.Ends ends = ColumnNames.usual(comment.cells());
    return hasStatedNames(comment, options)
        || (ends != null && (options.header() != null || !ends.equals(new ColumnNames.Ends(0, 1))));
  }

  /**
   * Tells whether the line above the rows is a header with a # right in front, rather than a row
   * with a hashtag.
   */
  static boolean isMarkedHeader(SampleRow line, List<SampleRow> rows) {
    List<SampleRow> all = Stream.concat(Stream.of(line), rows.stream()).toList();
    return line.width() == rows.getFirst().width()
        && ColumnNames.usual(line.cells()) == null
        && (hasLikelyNames(all) || HeaderSigns.standsOut(all));
  }

  static boolean hasStatedNames(SampleRow row, ReadOptions options) {
    return Columns.areNamed(options)
        && options.picked().stream()
            .allMatch(c -> Numbers.natural(c) >= 0 || ColumnNames.indexOf(row.cells(), c) >= 0);
  }

  /** Tells whether the rows above {@code header} cannot be data of the table below it. */
  private static boolean areTitles(List<SampleRow> rows, int header) {
    SampleRow names = rows.get(header);
    if (names.afterGap()
        || (header + 1 < rows.size() && rows.get(header + 1).startsWithNumbers())) {
      return true;
    }
    if (header == 1 && !areWords(rows.getFirst(), names)) {
      return true;
    }
    return rows.subList(0, header).stream()
        .allMatch(row -> row.width() != names.width() || row.cells().contains(""));
  }

  /** In a graph of words, "from to" is just an edge. */
  private static boolean areWords(SampleRow above, SampleRow names) {
    return names.cells().contains("from")
        && above.cells().stream().allMatch(cell -> cell.equals(ColumnNames.plain(cell)));
  }

  private static void refuseIfUnlikeData(List<SampleRow> rows, int header) {
    SampleRow row = rows.get(header);
    if (!areWords(rows.get(header - 1), row)) {
      throw Fault.atLine(
          row.line(),
          Printable.quote(row.text())
              + " looks like a header, but the rows above it look like edges; say --header if"
              + " they are a title, or --no-header");
    }
  }

  private static Header aboveNumbers(List<SampleRow> rows, ReadOptions options) {
    Columns keys =
        options.columns().isEmpty()
            ? new Columns(0, 1, Columns.NONE)
            : Columns.stated(List.of(), options, rows.getFirst().line());
    // A table of vertices and values has its one key twice, and its numbers in the value.
    boolean values = keys.source() == keys.target() && keys.weight() != Columns.NONE;
    int left = values ? keys.weight() : keys.source();
    int right = values ? keys.weight() : keys.target();
    int text = 0;
    while (text < Math.min(DEEPEST, rows.size()) && isText(rows.get(text), left, right)) {
      text++;
    }
    if (text == 0 || text == rows.size()) {
      return NONE;
    }
    for (SampleRow row : rows.subList(text, Math.min(rows.size(), text + ROWS_OF_NUMBERS))) {
      if (isWord(row, left) || isWord(row, right)) {
        return NONE;
      }
    }
    int width = rows.get(text).width();
    for (SampleRow title : rows.subList(0, text - 1)) {
      if (title.width() == width && !rows.get(text - 1).afterGap()) {
        return NONE;
      }
    }
    SampleRow last = rows.get(text - 1);
    boolean title = last.width() < 2 || (last.width() != width && !last.text().contains(","));
    return title ? new Header(text, false) : new Header(text - 1, true);
  }

  private static boolean isText(SampleRow row, int left, int right) {
    return row.sign() == 0 && !row.isNumber(left) && !row.isNumber(right);
  }

  /** A row that is too short to be an edge is refused later, and says nothing here. */
  private static boolean isWord(SampleRow row, int column) {
    return row.width() > 1 && !row.cell(column).isEmpty() && !row.isNumber(column);
  }

  /** Tells whether the first row has telling names, and no later row has keys like them. */
  private static boolean hasLikelyNames(List<SampleRow> rows) {
    SampleRow first = rows.getFirst();
    if (rows.size() < 2 || !mayBeNames(first)) {
      return false;
    }
    int weight = ColumnNames.weight(first.cells());
    if (weight >= 0 && Weights.isNumber(rows.get(1).cell(weight))) {
      return true;
    }
    ColumnNames.Ends ends = ColumnNames.likely(first.cells());
    if (ends == null) {
      return false;
    }
    String source = stem(first.cell(ends.source()));
    String target = stem(first.cell(ends.target()));
    return rows.stream()
        .skip(1)
        .flatMap(row -> row.cells().stream())
        .map(Header::stem)
        .noneMatch(stem -> stem.equals(source) || stem.equals(target));
  }

  private static String stem(String name) {
    String letters = ColumnNames.plain(name).replaceAll("\\d", "");
    return letters.substring(0, Math.min(4, letters.length()));
  }
}
