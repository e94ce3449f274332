package dev.varve.formats.read.columns;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.Format;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Notes;
import dev.varve.formats.read.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which columns are what, counted from 0.
 *
 * @param source the column of the source
 * @param target the column of the target
 * @param weight the column of the weight, or {@link #NONE}
 * @param time the column of the time, or {@link #NONE}
 * @param kind the column of the kind, or {@link #NONE}
 */
public record Columns(int source, int target, int weight, int time, int kind) {
  public static final int NONE = -1;

  private static final int MOST_NAMES_SHOWN = 12;
  private static final List<String> OF_EVENTS = List.of("op", "time", "source", "target");

  public Columns(int source, int target, int weight) {
    this(source, target, weight, NONE, NONE);
  }

  public Columns withTime(int column) {
    return new Columns(source, target, weight, column, kind);
  }

  public Columns withKind(int column) {
    return new Columns(source, target, weight, time, column);
  }

  /** Tells whether these names include those that every table of events has. */
  public static boolean areOfEvents(List<String> names) {
    return OF_EVENTS.stream().allMatch(name -> ColumnNames.indexOf(names, name) != NONE);
  }

  /** Returns these with the kind that a table of events has, unless they have another. */
  public Columns inTableOfEvents(List<String> names, ReadOptions options) {
    int named = ColumnNames.indexOf(names, "kind");
    if (named != NONE && !options.keepsTime() && options.columns().isEmpty()) {
      throw new BadInputException(
          "this is a table of events with kinds, and without their times and kinds its removals would give another graph; use a store with --window, or name the ends with --columns");
    }
    return kind == NONE && options.keepsTime() && !uses(named) ? withKind(named) : this;
  }

  /** Returns the columns of a table with these {@code names}, as stated or by what they say. */
  public static Columns of(List<String> names, int time, ReadOptions options, long line) {
    if (!options.columns().isEmpty()) {
      return stated(names, options, line).withTime(time);
    }
    int op = Operations.column(names, options, line);
    int weight = statedWeight(names, options, line);
    int kind = statedKind(names, options, line);
    ColumnNames.Ends ends =
        ColumnNames.best(
            IntStream.range(0, names.size())
                .mapToObj(i -> i == op || i == time || i == weight || i == kind ? "" : names.get(i))
                .toList());
    if (ends == null) {
      throw Fault.atLine(
          line,
          "no source and target are among " + Printable.list(names) + "; name them with --columns");
    }
    // Pandas numbers the columns that have no names.
    boolean numbered = names.size() > 3 && names.subList(0, 4).equals(List.of("", "0", "1", "2"));
    int found = numbered && time != 3 ? 3 : ColumnNames.weight(names);
    return new Columns(
        ends.source(),
        ends.target(),
        options.findsWeight() && found != kind ? found : weight,
        time,
        kind);
  }

  /**
   * Returns the columns of rows without names: the first two that are nothing else are the ends,
   * and the next is the weight if it has numbers.
   */
  public static Columns inOrder(
      int op, int time, IntPredicate isNumeric, ReadOptions options, long line) {
    int weight = statedWeight(List.of(), options, line);
    int kind = statedKind(List.of(), options, line);
    int[] others =
        IntStream.range(0, 7)
            .filter(i -> i != op && i != time && i != weight && i != kind)
            .toArray();
    boolean third = options.findsWeight() && isNumeric.test(others[2]);
    return new Columns(others[0], others[1], third ? others[2] : weight, time, kind);
  }

  /** Returns the columns that the options state. {@code names} is empty if there is no header. */
  public static Columns stated(List<String> names, ReadOptions options, long line) {
    List<String> stated = options.columns();
    return new Columns(
        stated.isEmpty() ? NONE : find("--columns", stated.get(0), names, line),
        stated.isEmpty() ? NONE : find("--columns", stated.get(1), names, line),
        statedWeight(names, options, line),
        NONE,
        statedKind(names, options, line));
  }

  /** Returns the kind's column if the options state one, or else {@link #NONE}. */
  public static int statedKind(List<String> names, ReadOptions options, long line) {
    String kind = options.times().kind();
    return kind == null ? NONE : find("--kind", kind, names, line);
  }

  /** Returns the weight's column if the options state one, or else {@link #NONE}. */
  public static int statedWeight(List<String> names, ReadOptions options, long line) {
    String weight = options.weight();
    String option = options.columns().size() == 3 ? "--columns" : "--weight";
    return weight == null ? NONE : find(option, weight, names, line);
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
    for (String column : options.picked()) {
      if (Numbers.natural(column) < 0) {
        return true;
      }
    }
    return false;
  }

  /** In a format whose columns are fixed, all that can be chosen is to leave out the weights. */
  public static boolean keepsFixedWeight(ReadOptions options, Format format) {
    List<String> stated = options.columns();
    String weight = options.weight();
    if (!(stated.isEmpty() || stated.subList(0, 2).equals(List.of("1", "2")))
        || !(weight == null || weight.equals("3") || weight.equals("weight"))) {
      throw Fault.ofFile(
          "the columns of " + format.title() + " are fixed; --weight none leaves out its weights");
    }
    return options.findsWeight() || weight != null;
  }

  public boolean uses(int column) {
    return column >= 0
        && (column == source
            || column == target
            || column == weight
            || column == time
            || column == kind);
  }

  /** Tells whether {@code --columns} can pick a column by its name. */
  public static boolean canName(List<String> names, int column) {
    String name = names.get(column);
    return !name.isEmpty()
        && !name.contains(",")
        && Numbers.natural(name) < 0
        && names.indexOf(name) == column;
  }

  /** Does what {@link #leaveOut} does, if no weight is among these of {@code width} columns. */
  public void leaveOutNumbers(
      List<String> names,
      int width,
      IntPredicate isNumeric,
      ReadOptions options,
      Notes notes,
      long line) {
    if (weight != NONE || !(options.needsWeight() || (options.findsWeight() && !names.isEmpty()))) {
      return;
    }
    for (int i = 0; i < width; i++) {
      if (!uses(i)
          && isNumeric.test(i)
          && (names.isEmpty() || ColumnNames.mayBeWeight(names.get(i)))) {
        boolean named = !names.isEmpty() && canName(names, i);
        leaveOut(named ? names.get(i) : Integer.toString(i + 1), options, notes, line);
        return;
      }
    }
  }

  /**
   * Tells of a column of numbers in rows that have no weight. Where the store would compute with
   * weights of 1 instead, it refuses them.
   */
  public static void leaveOut(String column, ReadOptions options, Notes notes, long line) {
    String pick = "--weight " + Printable.asArgument(column);
    if (options.needsWeight()) {
      throw Fault.atLine(
          line,
          "the store takes the %s of weights and the rows have none, but the column %s has numbers; say %s, or --weight none if each row weighs 1"
              .formatted(options.combine(), Printable.quote(column), pick));
    } else if (options.findsWeight() && options.combine() == Combine.LAST) {
      notes.once(
          "the numbers of %s are not stored; %s makes them the weights"
              .formatted(Printable.quote(column), pick));
    }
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
        + (kind == NONE ? "" : ", kind = " + label(kind, names))
        + (unused.isEmpty() ? "" : "; not stored: " + String.join(", ", unused));
  }

  private static String label(int column, List<String> names) {
    return "column "
        + (column + 1)
        + (column < names.size() ? " " + Printable.quote(names.get(column)) : "");
  }
}
