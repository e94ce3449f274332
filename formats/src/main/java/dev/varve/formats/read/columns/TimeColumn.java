package dev.varve.formats.read.columns;

import static dev.varve.formats.read.columns.Columns.NONE;

import dev.varve.formats.Printable;
import dev.varve.formats.read.options.ReadOptions;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.time.TimeReader;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the column of times by its name and its first values. */
public final class TimeColumn {
  /** Patterns for a name's letters, the most telling first. */
  private static final List<Pattern> NAMES =
      Stream.of(
              "timestamp|datetime|eventtime",
              "time",
              "date|ts|t|when|day|epoch",
              "(timestamp|datetime|date|time|ts).{1,4}|.*(timestamp|time|date)|(created|updated|sent|occurred|started)(at|on|utc)?")
          .map(Pattern::compile)
          .toList();

  /** Under these names small numbers are times too, as a simulation counts them from 0. */
  private static final Pattern SURE_NAME =
      Pattern.compile("(timestamp|datetime|eventtime|time|ts|t|epoch)(s|secs?)?");

  /** These count something longer than seconds. */
  private static final Pattern CALENDAR_NAME = Pattern.compile(".*(year|month|week|day|date)s?");

  /** These only happen to end like a time. */
  private static final Pattern OTHER_WORD =
      Pattern.compile(".*(candidate|mandate|validate|lifetime|runtime|uptime|downtime|overtime)");

  private static final Pattern YEAR = Pattern.compile("(1[89]|20)\\d\\d(\\.0)?");

  private final List<String> names;
  private final IntFunction<List<String>> sample;
  private final ReadOptions options;
  private final long line;

  private TimeColumn(
      List<String> names, IntFunction<List<String>> sample, ReadOptions options, long line) {
    this.names = names;
    this.sample = sample;
    this.options = options;
    this.line = line;
  }

  /** Tells whether rows are to be looked at for their times. */
  public static boolean isWanted(ReadOptions options) {
    return options.keepsTime() && !options.times().isNow();
  }

  /** Tells whether rows cannot do without times of their own. */
  public static boolean isNeeded(ReadOptions options) {
    return isWanted(options) && options.usualTime() == null && !options.delete();
  }

  /** Tells whether the options pick the column by its name. */
  public static boolean isNamed(ReadOptions options) {
    String stated = options.times().column();
    return isWanted(options) && stated != null && Numbers.natural(stated) < 0;
  }

  /** Tells whether a name by itself says that its column has times. */
  public static boolean isSureName(String name) {
    return SURE_NAME.matcher(ColumnNames.plain(name)).matches();
  }

  /**
   * Returns the column that the options state, or the one that is named like it, or {@link
   * Columns#NONE}.
   *
   * @param sample gives the first values of a column
   */
  public static int find(
      List<String> names, IntFunction<List<String>> sample, ReadOptions options, long line) {
    return find(names, sample, !isNeeded(options), options, line);
  }

  /** Does the same. If the rows {@code haveOtherTime}, a doubtful column is passed over. */
  public static int find(
      List<String> names,
      IntFunction<List<String>> sample,
      boolean haveOtherTime,
      ReadOptions options,
      long line) {
    if (!isWanted(options)) {
      return NONE;
    }
    TimeColumn table = new TimeColumn(names, sample, options, line);
    String stated = options.times().column();
    return stated != null ? table.stated(stated) : table.best(haveOtherTime);
  }

  /** Returns the column with the date that belongs to {@code time}, if that is a time of day. */
  public static int dayOf(String time, List<String> names) {
    if (!TimeReader.isTimeOfDay(time)) {
      return NONE;
    }
    int date = ColumnNames.indexOf(names, "date");
    return date != NONE ? date : ColumnNames.indexOf(names, "day");
  }

  private int stated(String name) {
    int column = Columns.find("--time", name, names, line);
    if (column < names.size()
        && !isSureName(names.get(column))
        && hasSmallNumbers(column)
        && (matches(CALENDAR_NAME, column) || hasYears(column))) {
      throw tooSmall(column);
    }
    return column;
  }

  private int best(boolean haveOtherTime) {
    List<Integer> named =
        NAMES.stream()
            .flatMap(pattern -> unclaimed().filter(i -> matches(pattern, i)))
            .distinct()
            .toList();
    if (named.isEmpty()) {
      return NONE;
    }
    Optional<Integer> found =
        first(named, this::hasTimes)
            .or(() -> first(named, i -> isSureName(names.get(i))))
            .or(() -> first(named, i -> !matches(OTHER_WORD, i) && !hasSmallNumbers(i)))
            .or(() -> first(unclaimed().toList(), i -> mostly(i, TimeReader::isDate)));
    Optional<Integer> small = first(named, this::hasSmallNumbers);
    if (found.isEmpty() && small.isPresent() && !haveOtherTime) {
      throw tooSmall(small.get());
    }
    return found.orElse(NONE);
  }

  private Stream<Integer> unclaimed() {
    return IntStream.range(0, names.size())
        .filter(i -> !options.picked().contains(names.get(i)))
        .boxed();
  }

  private static Optional<Integer> first(List<Integer> columns, Predicate<Integer> test) {
    return columns.stream().filter(test).findFirst();
  }

  private boolean matches(Pattern pattern, int column) {
    return pattern.matcher(ColumnNames.plain(names.get(column))).matches();
  }

  private boolean hasTimes(int column) {
    TimeOptions times = options.times();
    return isSureName(names.get(column))
        ? !hasSmallNumbers(column)
        : mostly(
            column,
            value ->
                times.pattern() != null
                    ? TimeReader.fitsPattern(value, times)
                    : TimeReader.looksLikeTime(value) || TimeReader.isCompactDate(value));
  }

  private boolean hasSmallNumbers(int column) {
    return mostly(column, value -> TimeReader.isSmallNumber(value, options.times()));
  }

  private boolean hasYears(int column) {
    return values(column).stream().allMatch(YEAR.asMatchPredicate());
  }

  private boolean mostly(int column, Predicate<String> test) {
    List<String> values = values(column);
    return 2 * values.stream().filter(test).count() > values.size();
  }

  private List<String> values(int column) {
    return sample.apply(column).stream().map(String::strip).filter(v -> !v.isEmpty()).toList();
  }

  private Fault tooSmall(int column) {
    String pick =
        "--time "
            + (Columns.canName(names, column)
                ? Printable.asArgument(names.get(column))
                : Integer.toString(column + 1));
    return Fault.atLine(
        line,
        "the column %s has numbers such as %s, which as times are in the early 1970s; say %s%s --time-unit s if they are seconds, or name another column with --time, or say --time now"
            .formatted(
                Printable.quote(names.get(column)),
                Printable.of(values(column).getFirst()),
                hasYears(column) ? pick + " --time-format yyyy if they are years, " : "",
                pick));
  }
}
