package dev.varve.formats.read.table;

import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.text.Weights;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What shows that a first row is a header, although its names are not known ones. */
final class HeaderSigns {
  /** Words that name a kind of vertex, and seldom one vertex. */
  private static final Set<String> KINDS =
      Set.of(
          ("account actor address airport alter article artist author buyer callee caller character city comic company country customer disease domain drug ego employee"
                  + " entity film follower followee following friend gene hero id item manager member movie name neighbor neighbour node object page paper person player predator prey product"
                  + " protein recipient regulator seller sender species station subject supplier team tf user username var vertex word")
              .split(" "));

  private HeaderSigns() {}

  /** Tells whether the first row has no cell that the others have, and stands out from them. */
  static boolean standsOut(List<SampleRow> rows) {
    SampleRow first = rows.getFirst();
    List<SampleRow> below = rows.subList(1, rows.size());
    if (below.isEmpty()
        || first.sign() != 0
        || first.width() < 2
        || first.cells().stream()
            .anyMatch(cell -> Weights.isNumber(cell) || Evidence.isTime(cell))) {
      return false;
    }
    if (below.stream()
        .flatMap(row -> row.cells().stream())
        .anyMatch(cell -> !cell.isEmpty() && first.cells().contains(cell))) {
      return false;
    }
    boolean aboveValues =
        below.size() > 1
            && IntStream.range(0, first.width())
                .anyMatch(
                    column ->
                        below.stream()
                            .allMatch(
                                row ->
                                    Weights.isNumber(row.cell(column))
                                        || Evidence.isTime(row.cell(column))));
    return aboveValues || (namesKinds(first) && below.stream().noneMatch(HeaderSigns::namesKinds));
  }

  private static boolean namesKinds(SampleRow row) {
    return row.cells().stream().filter(HeaderSigns::namesAKind).count() >= 2;
  }

  private static boolean namesAKind(String cell) {
    String word = ColumnNames.plain(cell).replaceFirst("\\d$", "");
    return KINDS.contains(word) || KINDS.contains(word.replaceFirst("(id|name|a|b)$", ""));
  }

  /**
   * Tells whether the first row is the header of a data frame, with nothing above its row names.
   */
  static boolean isAboveRowNames(List<SampleRow> rows) {
    SampleRow first = rows.getFirst();
    List<SampleRow> below = rows.subList(1, rows.size());
    if (below.isEmpty()
        || first.sign() != 0
        || first.width() < 3
        || !first.cell(0).isEmpty()
        || below.stream().anyMatch(row -> row.cell(0).isEmpty())) {
      return false;
    }
    return IntStream.range(1, first.width())
            .allMatch(i -> !first.cell(i).isEmpty() && !first.isNumber(i))
        || IntStream.range(1, first.width())
            .allMatch(i -> first.cell(i).equals(Integer.toString(i - 1)));
  }

  /**
   * Tells whether the rows have a name in front for which the header has no field, as R writes
   * them.
   */
  static boolean lacksRowNames(
      SampleRow header,
      List<SampleRow> below,
      char delimiter) { // Without quotes, one more field between commas may be half of a number.
    boolean bare = delimiter != ',' && below.size() > 2;
    return !below.isEmpty()
        && header.width() > 1
        && below.stream()
            .allMatch(
                row ->
                    row.width() == header.width() + 1
                        && (row.startsQuoted()
                            ? header.startsQuoted()
                            : bare
                                && row.cell(0).equals(Long.toString(row.line() - header.line()))))
        && below.stream().map(row -> row.cell(0)).distinct().count() == below.size();
  }

  /** Tells whether a row under a header has units or types, such as {@code (km)}. */
  static boolean hasUnits(List<SampleRow> data, Columns columns) {
    SampleRow first = data.getFirst();
    if (data.size() < 2
        || first.sign() != 0
        || first.cells().stream().anyMatch(Weights::isNumber)) {
      return false;
    }
    boolean marked =
        first.cells().stream()
            .filter(cell -> !cell.isEmpty())
            .allMatch(
                cell ->
                    cell.matches(
                        "\\(.*\\)|\\[.*]|-+|(?i)string|text|int(eger)?|long|double|float|id"));
    List<SampleRow> below = data.subList(1, data.size());
    return (marked
            && below.stream().noneMatch(row -> first.cells().contains(row.cell(columns.source()))))
        || (first.width() > 2
            && below.size() > 2
            && below.stream()
                .allMatch(row -> row.isNumber(columns.source()) && row.isNumber(columns.target())));
  }
}
