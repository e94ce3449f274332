package dev.varve.formats.read.columns;

import static dev.varve.formats.read.columns.Role.CHANGE_TIME;
import static dev.varve.formats.read.columns.Role.DAY;
import static dev.varve.formats.read.columns.Role.OP;
import static dev.varve.formats.read.columns.Role.TARGET;
import static dev.varve.formats.read.columns.Role.TIME;
import static dev.varve.formats.read.columns.Role.WEIGHT;

import dev.varve.core.Combine;
import dev.varve.core.internal.Times;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fields;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.time.TimeReader;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the column of times: the only one that plainly has them, or the one that is called so. */
final class TimeRule {
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(?i)\\d\\d?:\\d\\d[\\d:.]*( ?[AP]M)?");

  private final Sample sample;
  private final ReadOptions options;
  private final ColumnRoles columns;
  private final Questions questions;

  TimeRule(Sample sample, ReadOptions options, ColumnRoles columns, Questions questions) {
    this.sample = sample;
    this.options = options;
    this.columns = columns;
    this.questions = questions;
  }

  boolean hasDates(int column) {
    return sample.mostly(column, cell -> TimeReader.isDate(cell, options.times()));
  }

  /** Large numbers may as well be ids, unless their name speaks of time or they have none. */
  boolean isPlain(int column) {
    if (sample.names().isEmpty()) {
      return sample.mostly(column, TimeReader::isEpoch) || hasDates(column);
    }
    return hasDates(column)
        || (sample.hasNumbers(column)
            && ColumnNames.speaksOfTime(sample.name(column))
            && !hasSmallNumbers(column));
  }

  void apply() {
    if (!options.readsTimes()) {
      return;
    }
    if (!columns.has(TIME)) {
      choose();
    }
    int time = columns.of(TIME);
    if (sample.mostly(time, TIME_OF_DAY.asMatchPredicate())) {
      unused().filter(this::hasDates).findFirst().ifPresent(day -> columns.offer(DAY, day));
    } else if (hasSmallNumbers(time) && !countsSeconds()) {
      checkSmallNumbers(time);
    }
  }

  private void choose() {
    List<Integer> plain = unused().filter(this::isPlain).toList();
    List<Integer> called =
        unused()
            .filter(
                column ->
                    ColumnNames.isTime(sample.name(column))
                        && !(columns.has(CHANGE_TIME) && hasSmallNumbers(column)))
            .toList();
    List<Integer> both =
        called.stream()
            .filter(
                column ->
                    plain.contains(column) || sample.mostly(column, TIME_OF_DAY.asMatchPredicate()))
            .toList();
    List<Integer> found =
        Stream.of(both, plain, called, lastOfEdgeList())
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElse(List.of());
    boolean needed =
        options.usualTime() == null
            && !options.delete()
            && sample.rows().stream().anyMatch(row -> !removes(row));
    if (found.size() == 1) {
      columns.set(TIME, found.getFirst());
    } else if (!found.isEmpty()) {
      questions.ask("several columns have times", "--time COLUMN");
    } else if (!columns.has(CHANGE_TIME) && (needed || unused().anyMatch(this::mayHaveTimes))) {
      questions.ask("the store keeps time, but no column plainly has times", "--time COLUMN|now");
    }
  }

  private boolean removes(Fields row) {
    return row.sign() == '-' || Operations.isRemoval(row.text(columns.of(OP)));
  }

  private boolean mayHaveTimes(int column) {
    return !ColumnNames.isId(sample.name(column)) && sample.mostly(column, TimeReader::isEpoch);
  }

  /** An edge list without a header ends in its time, unless that number can be the weight. */
  private List<Integer> lastOfEdgeList() {
    List<Integer> rest = unused().toList();
    if (!sample.names().isEmpty()
        || rest.isEmpty()
        || rest.size() > 2
        || !columns.has(TARGET)
        || rest.getFirst() < columns.of(TARGET)
        || !rest.stream().allMatch(sample::hasNumbers)) {
      return List.of();
    }
    // Rows that are listed to be removed may come from an export, where a count is the weight.
    boolean weighs =
        options.takesWeights()
            || (options.combine() == Combine.COUNT
                && (options.delete() || removes(sample.rows().getFirst())));
    boolean mayBeWeight =
        rest.size() == 1
            && !columns.has(WEIGHT)
            && (options.usualTime() != null || (weighs && options.findsWeight()));
    return mayBeWeight ? List.of() : List.of(rest.getLast());
  }

  private boolean hasSmallNumbers(int column) {
    return options.times().unit() == null
        && options.times().pattern() == null
        && sample.mostly(
            column,
            cell ->
                Math.abs(Numbers.decimal(cell)) < TimeReader.SMALL
                    && !cell.matches("(19|20)\\d{6}"));
  }

  /** A clock in the early 1970s shows that the store's times are seconds from 0. */
  private boolean countsSeconds() {
    return options.clock() != Times.NONE && options.clock() < TimeReader.SMALL * Times.PER_SECOND;
  }

  /**
   * Small numbers are seconds, as a simulation counts them, unless something speaks against that.
   */
  private void checkSmallNumbers(int column) {
    if (sample.all(column, cell -> cell.matches("(1[89]|20)\\d\\d(\\.0)?"))) {
      questions.ask(
          sample.label(column) + " may have years", "--time-format yyyy|--time-unit UNIT");
    } else if (ColumnNames.plain(sample.name(column))
        .matches(".*(year|month|week|date|day|hour|minute)s?")) {
      questions.ask(
          "the numbers of " + sample.label(column) + " are no seconds", "--time-unit UNIT");
    }
  }

  private Stream<Integer> unused() {
    // Debezium adds more times of its own.
    return IntStream.range(0, sample.width())
        .filter(
            column ->
                !columns.uses(column)
                    && !(columns.has(CHANGE_TIME) && sample.name(column).startsWith("__")))
        .boxed();
  }
}
