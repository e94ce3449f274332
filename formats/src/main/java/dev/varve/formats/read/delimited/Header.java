package dev.varve.formats.read.delimited;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Weights;
import dev.varve.formats.read.time.TimeReader;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data.
 *
 * @param names those of the columns, or none
 * @param row the row that has them, which joined files repeat; or null
 * @param rows how many of the first rows are titles or the header
 */
record Header(List<String> names, @Nullable FirstRow row, int rows) {
  /** How far down a header is looked for. */
  static final int DEEPEST = 10;

  /** Over fewer rows of a stream, or of text, a first row differs from the others by chance. */
  private static final int ENOUGH_ROWS = 8;

  private static final Pattern PAIR =
      Pattern.compile("(?i)(\\D{2,}?)(?:1,\\1[2]|_a,\\1_b|_x,\\1_y)");

  static final Header NONE = new Header(List.of(), null, 0);

  static boolean namesEnds(FirstRow row) {
    return ColumnNames.anyEnds(row.cells().texts()) != null;
  }

  /**
   * Finds the header among the first rows.
   *
   * @param isFile false for a stream or a message
   * @param earlier the names of the part before, which a part without a header takes
   */
  static Header find(
      List<FirstRow> rows, boolean isFile, List<String> earlier, ReadOptions options) {
    if (rows.isEmpty() || Boolean.FALSE.equals(options.header())) {
      return NONE;
    }
    boolean stated =
        options.header() != null
            || (!options.named().isEmpty() && rows.getFirst().attributes().isEmpty());
    for (int i = 0;
        i < Math.min(DEEPEST, rows.size())
            && !rows.get(i).startsWithSign()
            && !rows.get(i).startsWithNumbers();
        i++) {
      if (hasStatedNames(rows.get(i), options) || (namesEnds(rows.get(i)) && !areKeys(rows, i))) {
        if (!stated && !isBelowTitles(rows, i)) {
          throw inDoubt(rows.get(i), "looks like a header, but the rows above it look like edges");
        }
        return at(rows, i);
      }
    }
    int first =
        (int)
            rows.stream()
                .limit(Math.min(DEEPEST, rows.size() - 1))
                .takeWhile(row -> row.width() == 1 && !row.isNumber(0))
                .count();
    FirstRow top = rows.get(first);
    List<FirstRow> below = rows.subList(first + 1, rows.size());
    if (isAboveRowNames(top, below)
        || lacksRowNames(top, below)
        || top.cells().texts().equals(earlier)
        || (isAboveValues(top, below, options)
            && (isFile || top.width() > 2 || below.size() >= ENOUGH_ROWS))) {
      return at(rows, first);
    } else if (top.width() == earlier.size() && options.header() == null) {
      return new Header(earlier, null, 0);
    } else if (stated) {
      return at(rows, first);
    } else if (differsFrom(top, below)) {
      throw inDoubt(top, "may be a header");
    }
    // Among words, and without an empty row below it, a lone word may be an edge that has lost its
    // target.
    return top.afterGap() || (isFile && top.startsWithNumbers())
        ? new Header(List.of(), null, first)
        : NONE;
  }

  /**
   * Returns the header that the comment above the rows is, or null. One that agrees with an
   * ordinary edge list is left a comment.
   */
  static @Nullable Header inComment(
      FirstRow comment, boolean followsMark, FirstRow first, ReadOptions options) {
    if (comment.width() != first.width()
        || Boolean.FALSE.equals(options.header())
        || namesEnds(first)
        || hasStatedNames(first, options)) {
      return null;
    }
    ColumnNames.Ends ends = ColumnNames.anyEnds(comment.cells().texts());
    boolean matters =
        ends != null
            && (followsMark
                || options.header() != null
                || comment.width() > 4
                || !ends.equals(new ColumnNames.Ends(0, 1)));
    return matters || hasStatedNames(comment, options)
        ? new Header(comment.cells().texts(), null, 0)
        : null;
  }

  private static Header at(List<FirstRow> rows, int index) {
    FirstRow row = rows.get(index);
    List<String> names = row.cells().texts();
    if (lacksRowNames(row, rows.subList(index + 1, rows.size()))) {
      names.addFirst("");
    }
    return new Header(names, row, index + 1);
  }

  private static boolean hasStatedNames(FirstRow row, ReadOptions options) {
    return !options.named().isEmpty()
        && options.named().stream()
            .allMatch(name -> ColumnNames.indexOf(row.cells().texts(), name) >= 0);
  }

  /** Tells whether names such as node1 and node2 have more of their kind below them. */
  private static boolean areKeys(List<FirstRow> rows, int index) {
    return ColumnNames.ends(rows.get(index).cells().texts()) == null
        && rows.stream()
            .skip(index + 1L)
            .anyMatch(row -> row.cell(0).matches("(?i)(node|vertex|id)\\W?_?\\d+"));
  }

  private static boolean isBelowTitles(List<FirstRow> rows, int index) {
    FirstRow header = rows.get(index);
    return header.afterGap()
        || (index + 1 < rows.size() && rows.get(index + 1).startsWithNumbers())
        || rows.stream()
            .limit(index)
            .allMatch(row -> row.width() != header.width() || row.cells().texts().contains(""));
  }

  /** The header of pandas has nothing above the names of the rows. */
  private static boolean isAboveRowNames(FirstRow top, List<FirstRow> below) {
    return !below.isEmpty()
        && top.width() > 2
        && top.cell(0).isEmpty()
        && below.stream().noneMatch(row -> row.cell(0).isEmpty())
        && IntStream.range(1, top.width())
            .allMatch(
                i -> top.isNumber(i) ? top.cells().natural(i) == i - 1 : !top.cell(i).isEmpty());
  }

  /**
   * The header of R has no field for the names of the rows, which are in quotes or count from 1.
   */
  private static boolean lacksRowNames(FirstRow top, List<FirstRow> below) {
    boolean quoted = top.cells().mark(0) == Fields.QUOTED;
    return below.size() > (quoted ? 0 : 2)
        && top.width() > 1
        && !top.isNumber(0)
        && below.stream().map(row -> row.cell(0)).distinct().count() == below.size()
        && below.stream()
            .allMatch(
                row ->
                    row.width() == top.width() + 1
                        && (quoted
                            ? row.cells().mark(0) == Fields.QUOTED
                            : row.cells().natural(0) == row.line() - top.line()));
  }

  /**
   * Tells whether a row has only words that do not come again, one of them above numbers or dates.
   */
  private static boolean isAboveValues(FirstRow top, List<FirstRow> below, ReadOptions options) {
    Predicate<String> isValue =
        cell -> Weights.isNumber(cell) || TimeReader.isDate(cell, options.times());
    List<FirstRow> whole = below.stream().filter(row -> row.width() > 1).toList();
    return hasOnlyNewWords(top, whole, isValue)
        && IntStream.range(0, top.width())
            .anyMatch(
                column ->
                    !top.cell(column).matches("(?i)|n/?a|null|none|\\W+")
                        && whole.stream().allMatch(row -> isValue.test(row.cell(column)))
                        && (top.width() > 2
                            || top.cell(column).equalsIgnoreCase("weight")
                            || Integer.toString(column + 1).equals(options.weight())
                            || whole.size() >= ENOUGH_ROWS
                            || whole.stream().allMatch(FirstRow::startsWithNumbers)));
  }

  /**
   * Tells whether a row has names such as gene1 and gene2 above other keys, or words above codes or
   * addresses.
   */
  private static boolean differsFrom(FirstRow top, List<FirstRow> below) {
    Matcher pair = PAIR.matcher(top.cell(0) + "," + top.cell(1));
    Predicate<String> isName =
        Pattern.compile(
                top.text().equals(top.text().toLowerCase(Locale.ROOT)) ? "[a-z_]+" : "[A-Za-z_ ]+")
            .asMatchPredicate();
    return hasOnlyNewWords(top, below, Weights::isNumber)
        && (pair.matches()
            ? below.stream().noneMatch(row -> row.text().contains(pair.group(1)))
            : below.size() >= ENOUGH_ROWS
                && isName.test(top.cell(0))
                && isName.test(top.cell(1))
                && below.stream()
                    .noneMatch(row -> isName.test(row.cell(0)) || isName.test(row.cell(1))));
  }

  private static boolean hasOnlyNewWords(
      FirstRow top, List<FirstRow> below, Predicate<String> isValue) {
    Set<String> words =
        top.cells().texts().stream().filter(cell -> !cell.isEmpty()).collect(Collectors.toSet());
    return !below.isEmpty()
        && top.width() > 1
        && !top.startsWithSign()
        && words.stream().noneMatch(isValue)
        && below.stream().flatMap(row -> row.cells().texts().stream()).noneMatch(words::contains);
  }

  private static Fault inDoubt(FirstRow row, String why) {
    return Fault.question(
        row.line(),
        Printable.quote(row.text()) + " " + why + "; say --header, or --no-header if it is an edge",
        "--header|--no-header");
  }
}
