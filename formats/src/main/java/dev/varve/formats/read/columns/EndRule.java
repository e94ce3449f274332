package dev.varve.formats.read.columns;

import static dev.varve.formats.read.columns.Role.SOURCE;
import static dev.varve.formats.read.columns.Role.TARGET;
import static dev.varve.formats.read.columns.Role.WEIGHT;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.rows.WholeKeys;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the source and the target: by their names, as the only two columns that can be them, or as
 * the first two of an ordinary edge list.
 */
record EndRule(
    Sample sample, ReadOptions options, ColumnRoles columns, Questions questions, TimeRule times) {
  /** Fewer rows count up by chance, as those of a short path do. */
  private static final int ROWS_THAT_COUNT = 10;

  void apply() {
    if (!columns.has(SOURCE)) {
      ColumnNames.Ends ends = ColumnNames.anyEnds(namesOfKeys());
      List<Integer> found = ends != null ? List.of(ends.source(), ends.target()) : byElimination();
      if (found.size() != 2) {
        boolean mayBeHeader =
            sample.names().isEmpty()
                && options.header() == null
                && sample.rows().getFirst().texts().stream().noneMatch(Weights::isNumber);
        questions.ask(
            "it is not clear which columns are the source and the target" + otherFormat(),
            "--columns SOURCE,TARGET" + (mayBeHeader ? " --header|--no-header" : ""));
        return;
      }
      columns.set(SOURCE, found.get(0));
      columns.set(TARGET, found.get(1));
    }
    checkSides();
  }

  /** Columns of dates may be called from and to as well. */
  private List<String> namesOfKeys() {
    return IntStream.range(0, sample.names().size())
        .mapToObj(
            column -> columns.uses(column) || times.hasDates(column) ? "" : sample.name(column))
        .toList();
  }

  private List<Integer> byElimination() {
    List<Integer> left = new ArrayList<>();
    for (int column = 0;
        column < sample.width() || (sample.names().isEmpty() && left.size() < 2);
        column++) {
      if (!columns.uses(column)
          && (left.size() < 2 || sample.rows().isEmpty() || !sample.values(column).isEmpty())) {
        left.add(column);
      }
    }
    if (sample.style() == Sample.Style.MEMBERS) {
      return List.of();
    } else if (left.size() <= 2) {
      // With a third column of weights, a time in place of an end means that one is missing.
      return columns.has(WEIGHT) && left.stream().map(times::isPlain).distinct().count() > 1
          ? List.of()
          : left;
    } else if (sample.names().isEmpty() && isEdgeList(left)) {
      return left.subList(0, 2);
    }
    int second = left.get(1);
    left.removeIf(column -> (column != second || !sample.names().isEmpty()) && isNoEnd(column));
    boolean amountAfterNames =
        left.size() == 3
            && !sample.hasNumbers(left.get(0))
            && !sample.hasNumbers(left.get(1))
            && sample.hasNumbers(left.get(2));
    return amountAfterNames && !sample.names().isEmpty() ? left.subList(0, 2) : left;
  }

  /** Tells whether a column plainly has times, weights or the numbers of its rows. */
  private boolean isNoEnd(int column) {
    String name = sample.name(column);
    boolean rowNumbers =
        !sample.names().isEmpty()
            && (ColumnNames.isUnnamed(name)
                || (ColumnNames.isRowNumber(name) && sample.counts(column)));
    boolean oneFloat =
        sample.all(
            column, cell -> cell.endsWith(".0") && cell.equals(sample.values(column).getFirst()));
    return rowNumbers
        || ColumnNames.isTime(name)
        || times.isPlain(column)
        || (sample.hasNumbers(column)
            && (ColumnNames.isAmount(name)
                || !hasIntegers(column)
                || (oneFloat && sample.rows().size() > 1)));
  }

  /** Tells whether rows without a header are two keys, and then at most a weight and a time. */
  private boolean isEdgeList(List<Integer> left) {
    int source = left.get(0);
    int target = left.get(1);
    List<Integer> rest = left.subList(2, left.size());
    if (rest.size() > 2
        || times.isPlain(source) != times.isPlain(target)
        || isSquareWithoutLoops()) {
      return false;
    } else if (options.takesWeights() && rest.size() == 1) {
      return !countsRows(source, target);
    }
    List<Integer> integers =
        rest.stream().filter(column -> hasIntegers(column) && !times.isPlain(column)).toList();
    boolean couldBeEnds =
        sample.hasNumbers(source) != sample.hasNumbers(target)
            || countsRows(source, target)
            || (integers.size() == 2
                && sample.hasNumbers(source)
                && !(options.takesWeights() && options.keepsTime()));
    return rest.stream().allMatch(column -> sample.hasNumbers(column) || times.isPlain(column))
        && (integers.isEmpty() || !couldBeEnds);
  }

  private boolean countsRows(int first, int second) {
    return sample.rows().size() >= ROWS_THAT_COUNT
        && sample.counts(first)
        && !sample.counts(second);
  }

  private boolean isSquareWithoutLoops() {
    List<Fields> rows = sample.rows();
    return rows.size() == sample.width()
        && IntStream.range(0, rows.size()).allMatch(i -> Numbers.decimal(rows.get(i).text(i)) == 0);
  }

  /** Names the formats that the rows have the shape of. */
  private String otherFormat() {
    boolean ragged =
        sample.rows().stream().anyMatch(row -> row.count() != sample.rows().getFirst().count());
    boolean square =
        sample.width() >= sample.rows().size() - 1
            && IntStream.range(1, sample.width()).allMatch(sample::hasNumbers);
    return sample.style() == Sample.Style.MEMBERS
        ? ""
        : ragged && sample.names().isEmpty()
            ? " (lists of neighbours need --format adjlist, sif or metis)"
            : square && sample.width() > 3 ? " (an adjacency matrix needs --format matrix)" : "";
  }

  private void checkSides() {
    int source = columns.of(SOURCE);
    int target = columns.of(TARGET);
    if (options.statesSides()) {
      return;
    } else if (options.bipartite()) {
      if (sample.all(source, key -> key.startsWith("L"))
          && sample.all(target, key -> key.startsWith("R"))) {
        questions.ask(
            "the store puts L and R before keys, and these may have them already",
            "--bipartite|--no-bipartite");
      }
    } else if (options.columns().isEmpty()
        && ColumnNames.plain(sample.name(source) + sample.name(target))
            .matches("user(id)?(item|movie|product)(id)?")
        && hasIntegers(source)
        && hasIntegers(target)) {
      questions.ask("a user and an item may have the same number", "--bipartite|--no-bipartite");
    }
  }

  private boolean hasIntegers(int column) {
    return sample.hasNumbers(column)
        && sample.values(column).stream()
            .filter(Weights::isNumber)
            .allMatch(cell -> WholeKeys.isWhole(cell) || cell.chars().allMatch(Numbers::isDigit));
  }
}
