package dev.varve.formats.read.table;

import dev.varve.formats.Printable;
import dev.varve.formats.read.columns.ColumnNames;
import dev.varve.formats.read.columns.Columns;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Weights;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks in a table's first rows for signs that its first two columns are not the ends of its edges.
 * Each rule needs something that speaks against them and something that speaks for another reading,
 * and then refuses the table with the options for both.
 */
final class Evidence {
  /** Fewer rows of three numbers show any pattern by chance. */
  private static final int ENOUGH_ROWS = 10;

  /** Two columns of keys have at least this share of their values in common. */
  private static final double SHARED = 0.2;

  /**
   * Weights of a few values are not keys, and a table this wide with as many rows is no edge list.
   */
  private static final int MANY = 8;

  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4}[-/]\\d\\d?[-/]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4})([T ].*)?|\\d\\d?:\\d\\d:\\d\\d.*");
  private static final Pattern EPOCH = Pattern.compile("1\\d{9}(\\d{3}){0,3}(\\.\\d+)?");

  private final List<SampleRow> rows;
  private final List<String> names;
  private final Columns columns;
  private final boolean complete;
  private final int width;

  /**
   * Takes rows of data.
   *
   * @param names the header, if there is one or the row above looks like one
   * @param complete whether these are all rows
   */
  Evidence(List<SampleRow> rows, List<String> names, Columns columns, boolean complete) {
    this.rows = rows;
    this.names = names;
    this.columns = columns;
    this.complete = complete;
    width = rows.stream().mapToInt(SampleRow::width).max().orElse(0);
  }

  static boolean isTime(String cell) {
    return cell.length() > 7 && Numbers.isDigit(cell.charAt(0)) && TIME.matcher(cell).matches();
  }

  /** Tells whether more than their places speaks for the ends, so that no rule is needed. */
  static boolean areEndsSettled(List<String> names, Columns columns, ReadOptions options) {
    return !options.columns().isEmpty()
        || ColumnNames.usual(names) != null
        || ColumnNames.likely(names) != null
        || columns.target() != columns.source() + 1
        || columns.time() == columns.target() + 1
        || columns.kind() == columns.target() + 1
        || (columns.kind() != Columns.NONE && columns.kind() < columns.source())
        || (columns.time() != Columns.NONE && columns.time() < columns.source());
  }

  /** Tells whether the ends are named like two kinds of vertices, which no option speaks of. */
  static boolean mayHaveTwoKinds(List<String> names, Columns columns, ReadOptions options) {
    return options.columns().isEmpty()
        && !options.bipartite()
        && !names.isEmpty()
        && ColumnNames.areUsersAndItems(names.get(columns.source()), names.get(columns.target()));
  }

  /** Refuses users and items whose numbers may meet. */
  static void requireOneKindOfVertex(
      List<SampleRow> rows, List<String> names, Columns columns, ReadOptions options) {
    if (mayHaveTwoKinds(names, columns, options) && mayShareNumbers(rows, columns)) {
      throw Fault.atLine(
          rows.getFirst().line(),
          "users and items may have the same numbers; say --bipartite, or --columns %s,%s if a number names one vertex"
              .formatted(columns.source() + 1, columns.target() + 1));
    }
  }

  /** Tells whether both ends are numbers, in ranges that meet or that both start low. */
  private static boolean mayShareNumbers(List<SampleRow> rows, Columns columns) {
    Evidence table = new Evidence(rows, List.of(), columns, false);
    int source = columns.source();
    int target = columns.target();
    return table.all(source, WholeKeys::isWhole)
        && table.all(target, WholeKeys::isWhole)
        && (table.least(source) <= table.most(target)
            && (table.least(target) <= table.most(source) || table.least(target) < 100));
  }

  /**
   * Returns what is wrong and what settles it, if anything is. Messages are judged only by what no
   * chance brings about.
   */
  Optional<String> objection(boolean isMessage) {
    if (width < 3) {
      return Optional.empty();
    } else if (all(columns.source(), Evidence::isTime)
        && !all(columns.target(), Evidence::isTime)) {
      return Optional.of(shifted("has times"));
    } else if (rows.size() < 2 || isMessage) {
      return Optional.empty();
    }
    return matrix().or(this::adjacencyLists).or(this::relationBetween).or(this::somethingInFront);
  }

  private Optional<String> matrix() {
    boolean namedRows = !all(0, Weights::isNumber);
    long namedLikeColumns =
        values(0).stream()
            .distinct()
            .filter(row -> names.stream().anyMatch(row::equalsIgnoreCase))
            .count();
    if (namedRows && namedLikeColumns >= 2 && 2 * namedLikeColumns >= rows.size()) {
      return Optional.of(
          "the rows are named like the columns, as in an adjacency matrix; say --format matrix, or "
              + usual()
              + " if it lists edges");
    }
    List<String> cells =
        rows.stream().flatMap(row -> row.cells().stream().skip(namedRows ? 1 : 0)).toList();
    if (!cells.stream()
        .allMatch(cell -> cell.isEmpty() || cell.equals("NA") || Weights.isNumber(cell))) {
      return Optional.empty();
    }
    int size = width - (namedRows ? 1 : 0);
    long zeros = cells.stream().filter(Evidence::isZero).count();
    boolean sparse = 2 * zeros >= cells.size();
    boolean square =
        complete
            ? Math.abs(rows.size() - size) <= (size < MANY ? 0 : 1)
            : size > Math.max(rows.size(), 3 * MANY);
    boolean flatDiagonal =
        IntStream.range(0, rows.size())
                .mapToObj(i -> rows.get(i).cell(i + width - size))
                .distinct()
                .count()
            == 1;
    if (square
        && (size >= MANY
            || sparse
            || (flatDiagonal && (size > 3 || isZero(rows.getFirst().cell(width - size)))))) {
      return Optional.of(
          "the table is square, like an adjacency matrix; say --format matrix, or "
              + usual()
              + " if it lists edges");
    }
    boolean mostlyZeros =
        size >= 5
            && sparse
            && 3 * values(1).stream().filter(Evidence::isZero).count() >= rows.size();
    return mostlyZeros && values(1).stream().distinct().count() * 2 < rows.size()
        ? Optional.of(
            "the table is mostly zeros, like a matrix of two kinds of vertices; say --format matrix --bipartite, or "
                + usual()
                + " if it lists edges")
        : Optional.empty();
  }

  private Optional<String> adjacencyLists() {
    long widths = rows.stream().mapToInt(SampleRow::width).distinct().count();
    if (!names.isEmpty() || widths < 2 || (widths < 3 && width < 4)) {
      return Optional.empty();
    }
    Set<String> front = new HashSet<>(values(0));
    boolean eachOnce = front.size() == rows.size();
    if (isRelation(1)
        && rows.stream().anyMatch(row -> row.cells().stream().skip(3).anyMatch(front::contains))) {
      return Optional.of(
          "the rows look like SIF, with a kind of edge before several targets; say --format sif, or "
              + usual()
              + " if each is one edge");
    }
    front.addAll(values(1));
    List<String> rest = rows.stream().flatMap(row -> row.cells().stream().skip(2)).toList();
    boolean alike =
        rest.stream().filter(front::contains).count() >= SHARED * rest.size()
            || (widths > 3 && rest.stream().allMatch(WholeKeys::isWhole));
    return eachOnce && alike
        ? Optional.of(
            "the rows differ in length, like lists of neighbours; say --format adjlist, or "
                + usual()
                + " if each is one edge")
        : Optional.empty();
  }

  private Optional<String> relationBetween() {
    int source = columns.source();
    int third = columns.target() + 1;
    boolean alike =
        all(source, Weights::isNumber) == all(third, Weights::isNumber)
            && distinct(third) > distinct(columns.target());
    boolean between =
        isRelation(columns.target())
            && common(source, columns.target()) == 0
            && alike
            && (common(source, third) > 0
                || (rows.size() >= ENOUGH_ROWS
                    && distinct(third) > 3 * distinct(columns.target())
                    && looks(source).equals(looks(third))));
    if (between
        && all(source, Weights::isNumber)
        && share(source, third) < SHARED
        && distinct(columns.target()) > MANY) {
      return Optional.empty();
    }
    boolean amongNumbers =
        all(source, WholeKeys::isWhole)
            && all(third, WholeKeys::isWhole)
            && rows.stream().noneMatch(row -> row.isNumber(columns.target()))
            && share(source, third) > 3 * SHARED
            && most(third) > 10;
    return between || amongNumbers
        ? Optional.of(
            "the column "
                + label(columns.target())
                + " has words that look like kinds of edges; say "
                + pick(source, third)
                + ", or "
                + usual()
                + " if they are targets")
        : Optional.empty();
  }

  /** Returns the kinds of characters that a column's first key has, in their order. */
  private String looks(int column) {
    return values(column)
        .getFirst()
        .replaceAll("\\p{Lu}+", "A")
        .replaceAll("\\p{Ll}+", "a")
        .replaceAll("\\d+", "0");
  }

  private boolean isRelation(int column) {
    return rows.stream().noneMatch(row -> row.isNumber(column))
        && distinct(column) > 0
        && distinct(column) < Math.min(rows.size(), 3 + rows.size() / 4);
  }

  private Optional<String> somethingInFront() {
    int first = columns.source();
    int second = columns.target();
    int third = second + 1;
    boolean numbers = all(second, WholeKeys::isWhole) && all(third, WholeKeys::isWhole);
    boolean words =
        rows.stream()
                .noneMatch(
                    row ->
                        Weights.isNumber(row.cell(second))
                            || Weights.isNumber(row.cell(third))
                            || isTime(row.cell(third)))
            && distinct(third) > 1;
    if ((!numbers && !words)
        || (numbers && names.isEmpty() && width == 3 && rows.size() < ENOUGH_ROWS)) {
      return Optional.empty();
    }
    boolean shared = share(second, third) >= SHARED;
    if (countsRows(first)
        && (!countsRows(second) || share(second, third) > 0.6)
        && (shared
            || (words && distinct(third) > MANY)
            || (numbers
                && rows.size() >= ENOUGH_ROWS
                && isAsLarge(third, second)
                && distinct(third) > MANY))) {
      return Optional.of(shifted("counts the rows"));
    } else if (all(first, EPOCH.asMatchPredicate())
        && !all(second, EPOCH.asMatchPredicate())
        && (shared || words || (isAsLarge(third, second) && distinct(third) > MANY))) {
      return Optional.of(shifted("looks like times"));
    }
    boolean apart =
        common(first, second) <= distinct(first) / 10
            && (distinct(first) >= Math.min(rows.size(), MANY)
                || words
                || least(first) > Math.max(most(second), most(third)));
    // Small weights look like the targets of a list that is sorted by those.
    boolean unlikeWeights =
        words
            || !names.isEmpty()
            || (most(third) > 10
                && (rises(first) || least(first) > Math.max(most(second), most(third))));
    return shared && apart && unlikeWeights
        ? Optional.of(shifted("has no key of the next two, which have many in common"))
        : Optional.empty();
  }

  private boolean rises(int column) {
    return IntStream.range(1, rows.size())
        .allMatch(
            i ->
                Numbers.decimal(rows.get(i).cell(column))
                    >= Numbers.decimal(rows.get(i - 1).cell(column)));
  }

  private boolean countsRows(int column) {
    double start = Numbers.decimal(rows.getFirst().cell(column));
    return rows.size() > 2
        && IntStream.range(0, rows.size())
            .allMatch(i -> Numbers.decimal(rows.get(i).cell(column)) == start + i);
  }

  private boolean isAsLarge(int one, int other) {
    return most(one) * 4 >= most(other) && most(other) * 4 >= most(one);
  }

  private String shifted(String why) {
    int source = columns.target();
    boolean gaps = values(source).size() < rows.size() || values(source + 1).size() < rows.size();
    return "the column "
        + label(columns.source())
        + " "
        + why
        + "; say "
        + pick(source, source + 1)
        + (gaps ? " --on-error skip" : "")
        + ", or "
        + usual()
        + " if it has the sources";
  }

  private String usual() {
    String ends = pick(columns.source(), columns.target());
    return names.isEmpty() && columns.weight() != Columns.NONE
        ? ends + "," + (columns.weight() + 1)
        : ends;
  }

  private String pick(int source, int target) {
    boolean byName =
        Stream.of(source, target)
            .allMatch(column -> column < names.size() && Columns.canName(names, column));
    return byName
        ? "--columns " + Printable.asArgument(names.get(source) + "," + names.get(target))
        : (names.isEmpty() ? "" : "--header ") + "--columns " + (source + 1) + "," + (target + 1);
  }

  private String label(int column) {
    return column < names.size() && !names.get(column).isEmpty()
        ? Printable.quote(names.get(column))
        : Integer.toString(column + 1);
  }

  private static boolean isZero(String cell) {
    return Numbers.decimal(cell) == 0;
  }

  private List<String> values(int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  private boolean all(int column, Predicate<String> test) {
    return !values(column).isEmpty() && values(column).stream().allMatch(test);
  }

  private int distinct(int column) {
    return new HashSet<>(values(column)).size();
  }

  private long common(int one, int other) {
    return values(one).stream().distinct().filter(new HashSet<>(values(other))::contains).count();
  }

  private double share(int one, int other) {
    return (double) common(one, other) / Math.max(1, Math.max(distinct(one), distinct(other)));
  }

  private double least(int column) {
    return values(column).stream().mapToDouble(Numbers::decimal).min().orElse(Double.NaN);
  }

  private double most(int column) {
    return values(column).stream().mapToDouble(Numbers::decimal).max().orElse(Double.NaN);
  }
}
