package dev.varve.formats.read.columns;

import static dev.varve.formats.read.columns.ColumnRoles.NONE;
import static dev.varve.formats.read.columns.Role.CHANGE_TIME;
import static dev.varve.formats.read.columns.Role.DIRECTION;
import static dev.varve.formats.read.columns.Role.KIND;
import static dev.varve.formats.read.columns.Role.OP;
import static dev.varve.formats.read.columns.Role.SOURCE;
import static dev.varve.formats.read.columns.Role.TARGET;
import static dev.varve.formats.read.columns.Role.TIME;
import static dev.varve.formats.read.columns.Role.VERSION;
import static dev.varve.formats.read.columns.Role.WEIGHT;

import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Weights;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what the columns of a table are. It takes what the options or the names state, and what
 * the first rows prove. Anything else it asks about.
 */
public final class ColumnRules {
  /** The names that change feeds give their ops, and the plain one. */
  private static final List<String> OPS = List.of("__op", "__deleted", "_change_type", "op");

  private final Sample sample;
  private final ReadOptions options;
  private final ColumnRoles columns = new ColumnRoles();
  private final Questions questions = new Questions();
  private final TimeRule times;

  private ColumnRules(Sample sample, ReadOptions options) {
    this.sample = sample;
    this.options = options;
    times = new TimeRule(sample, options, columns, questions);
  }

  public static ColumnRoles decide(Sample sample, ReadOptions options) {
    ColumnRules rules = new ColumnRules(sample, options);
    if (sample.names().isEmpty() && sample.rows().isEmpty()) {
      rules.columns.set(SOURCE, 0);
      rules.columns.set(TARGET, 1);
      return rules.columns;
    } else if (sample.style() == Sample.Style.MEMBERS && areOfVertex(sample.names())) {
      rules.columns.set(SOURCE, sample.names().indexOf("vertex"));
      rules.columns.offer(OP, sample.names().indexOf("op"));
      return rules.columns;
    }
    rules.takeStated();
    rules.takeNamed();
    new EndRule(sample, options, rules.columns, rules.questions, rules.times).apply();
    rules.times.apply();
    rules.findWeight();
    rules.requireNoOtherOp();
    rules.questions.raise(sample);
    return rules.columns;
  }

  /** Tells whether these are the members of a row that adds or removes a vertex. */
  public static boolean areOfVertex(Collection<String> names) {
    return names.contains("vertex") && names.size() == (names.contains("op") ? 2 : 1);
  }

  /** Tells whether these names include those that every table of events has. */
  public static boolean areOfEvents(List<String> names) {
    return Stream.of("op", "time", "source", "target")
        .allMatch(name -> ColumnNames.indexOf(names, name) != NONE);
  }

  private void takeStated() {
    List<String> ends = options.columns();
    state(SOURCE, "--columns", ends.isEmpty() ? null : ends.get(0));
    state(TARGET, "--columns", ends.isEmpty() ? null : ends.get(1));
    state(WEIGHT, ends.size() == 3 ? "--columns" : "--weight", options.weight());
    state(TIME, "--time", options.readsTimes() ? options.times().column() : null);
    state(KIND, "--kind", options.times().kind());
    state(OP, "--op", "none".equals(options.op()) ? null : options.op());
  }

  private void state(Role role, String option, @Nullable String column) {
    if (column != null) {
      columns.set(role, sample.find(option, column));
    }
  }

  private void takeNamed() {
    List<String> names = sample.names();
    if (options.op() == null) {
      OPS.forEach(
          name ->
              columns.offer(
                  OP, name.equals("op") ? ColumnNames.indexOf(names, name) : names.indexOf(name)));
      boolean wordsInFront =
          names.isEmpty() && sample.width() > 2 && sample.all(0, Operations::isSureWord);
      columns.offer(OP, wordsInFront || sample.startsWithSigns() ? 0 : NONE);
    }
    columns.offer(CHANGE_TIME, names.indexOf("__source_ts_ms"));
    columns.offer(CHANGE_TIME, names.indexOf("__ts_ms"));
    columns.offer(VERSION, columns.has(OP) ? names.indexOf("_commit_version") : NONE);
    columns.offer(WEIGHT, options.findsWeight() ? ColumnNames.weight(names) : NONE);
    int type = ColumnNames.indexOf(names, "type");
    // A column of labels may be called so too, and have "directed" among "acted" and "wrote".
    if (sample.values(type).stream().anyMatch("undirected"::equalsIgnoreCase)
        || sample.all(type, cell -> cell.matches("(?i)directed|mutual"))) {
      columns.offer(DIRECTION, type);
    }
    int kind = areOfEvents(names) ? ColumnNames.indexOf(names, "kind") : NONE;
    if (options.keepsTime()) {
      columns.offer(KIND, kind);
    } else if (kind != NONE && options.columns().isEmpty()) {
      throw Fault.atLine(
          sample.line(),
          "this is a table of events with kinds, and without their times and kinds its removals"
              + " would give another graph; use a store with --window, or name the ends with"
              + " --columns");
    }
  }

  private void findWeight() {
    List<Integer> numbers =
        unused()
            .filter(column -> sample.hasNumbers(column) || sample.mostly(column, Weights::isAmount))
            .filter(column -> column > columns.of(TARGET) || !times.isPlain(column))
            .boxed()
            .sorted(Comparator.comparing(times::isPlain))
            .toList();
    if (sample.names().isEmpty() && options.findsWeight() && columns.has(SOURCE)) {
      // One row is too little to tell a bad weight from a label, so a weighted store decides.
      columns.offer(
          WEIGHT,
          !numbers.isEmpty()
              ? numbers.getFirst()
              : options.takesWeights() ? unused().findFirst().orElse(NONE) : NONE);
    }
    if (!columns.has(WEIGHT)
        && options.needsWeight()
        && numbers.stream().anyMatch(this::mayBeWeight)) {
      questions.ask(
          "the store takes the "
              + options.combine()
              + " of weights, but no column is called weight",
          "--weight COLUMN|none");
    }
  }

  private boolean mayBeWeight(int column) {
    String name = sample.name(column);
    return sample.names().isEmpty()
        || !(times.isPlain(column)
            || ColumnNames.isId(name)
            || ColumnNames.isUnnamed(name)
            || ColumnNames.isRowNumber(name));
  }

  /** Rows that remove must never be taken for rows that add. */
  private void requireNoOtherOp() {
    if (!columns.has(OP) && options.op() == null && !options.delete()) {
      unused()
          .filter(column -> Operations.mayBeOps(sample.name(column), sample.values(column)))
          .findFirst()
          .ifPresent(
              column ->
                  questions.ask(
                      sample.label(column) + " may say which rows remove their edge",
                      "--op COLUMN|none"));
    }
  }

  private IntStream unused() {
    return IntStream.range(0, sample.width()).filter(column -> !columns.uses(column));
  }
}
