package dev.varve.formats.read.time;

import dev.varve.core.BadInputException;
import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times of one input. What a value leaves open, the column settles: the unit, and whether
 * the day comes first.
 */
public final class TimeReader {
  /** Which comes first in a date such as 03/04/2024. */
  public enum Order {
    OPEN,
    DAY_FIRST,
    MONTH_FIRST
  }

  /** Seconds reach this in the year 5138, and milliseconds in 1973. */
  private static final double TOO_MANY_SECONDS = 1e11;

  /** Seconds reach this in 1973, so a smaller number may as well be a duration or a count. */
  private static final double SMALL = TOO_MANY_SECONDS / 1000;

  private final TimeOptions options;
  private final @Nullable Supplier<Order> lookAhead;
  private @Nullable TimeUnit unit;
  private @Nullable Order ahead;
  private Order order = Order.OPEN;

  /** Whether numbers are dates with a time of day, as 20240531093000 is. */
  private boolean digitsAreDates;

  private String lastText = "";
  private long lastTime;

  /** {@code lookAhead} finds the order in the rest of the input, if that can be done. */
  public TimeReader(TimeOptions options, @Nullable Supplier<Order> lookAhead) {
    this.options = options;
    this.lookAhead = lookAhead;
    unit = options.unit();
  }

  /** Reads a time that an option gives. */
  public static Instant parse(String option, String text, TimeOptions spelling) {
    try {
      return Times.instant(new TimeReader(spelling, null).read(text));
    } catch (Fault fault) {
      throw new BadInputException(
          option
              + " takes a time such as 2024-05-31 or 2024-05-31T09:00:00Z, not "
              + Printable.quote(text));
    }
  }

  /**
   * Tells whether text is a date, or a number of the size that times since the epoch have had since
   * 2001.
   */
  public static boolean looksLikeTime(String text) {
    return text.matches("1\\d{9}(\\d{3}){0,3}(\\.\\d+)?") || isDate(text);
  }

  public static boolean isDate(String text) {
    return text.length() > 7
        && Stream.of(
                Dates.YEAR_FIRST,
                Dates.YEAR_LAST,
                Dates.COMPACT,
                Dates.DAY_AND_NAME,
                Dates.NAME_AND_DAY)
            .anyMatch(spelling -> spelling.matcher(text).matches());
  }

  /** Tells whether text is a date in digits alone, perhaps with a time of day. */
  public static boolean isCompactDate(String text) {
    return isCompactDate(Numbers.decimal(text)) || Dates.DIGITS.matcher(text).matches();
  }

  public static boolean isTimeOfDay(String text) {
    return Dates.TIME_OF_DAY.matcher(text).matches();
  }

  /** Tells whether text is a number that neither its size nor an option shows to be a time. */
  public static boolean isSmallNumber(String text, TimeOptions options) {
    return options.unit() == null
        && Math.abs(Numbers.decimal(text)) < SMALL
        && !isCompactDate(text)
        && !fitsPattern(text, options);
  }

  public static boolean fitsPattern(String text, TimeOptions options) {
    DateTimeFormatter pattern = options.pattern();
    try {
      return pattern != null && pattern.parse(text).isSupported(ChronoField.EPOCH_DAY);
    } catch (DateTimeException e) {
      return false;
    }
  }

  /** Returns a date and a time of day as one text. */
  public static String join(String date, String timeOfDay) {
    return (Dates.MIDNIGHT.matcher(date).replaceFirst("") + " " + timeOfDay).strip();
  }

  /** Returns the order that the dates so far have shown. */
  public Order order() {
    return order;
  }

  /** Lets the first values of a column settle its unit, since the very first may be near 0. */
  public void expect(List<String> sample) {
    if (unit == null && options.pattern() == null) {
      digitsAreDates |=
          2 * sample.stream().filter(Dates.DIGITS.asMatchPredicate()).count() > sample.size();
      double[] sizes =
          sample.stream()
              .mapToDouble(Numbers::decimal)
              .filter(Double::isFinite)
              .map(Math::abs)
              .sorted()
              .toArray();
      if (!digitsAreDates && sizes.length > 0 && !isCompactDate(sizes[0])) {
        unit = unitOf(sizes[sizes.length / 2]);
      }
    }
  }

  /** Returns the microseconds in a unit, once that is known and a whole number; else 0. */
  public long microsPerUnit() {
    return unit == null || options.pattern() != null ? 0 : unit.toMicros(1);
  }

  public long read(String spelling) {
    String text = spelling.strip();
    if (text.isEmpty()) {
      throw Fault.ofRow("the time is missing");
    } else if (!text.equals(lastText)) {
      lastTime = parse(text);
      lastText = text;
    }
    return lastTime;
  }

  public long read(long number) {
    return options.pattern() != null || (unit == null && (digitsAreDates || number >= SMALL))
        ? read(Long.toString(number))
        : inRange(toMicros(number, unit((double) number)), number);
  }

  /** Reads the time on a wall clock, as microseconds from when that showed 1970. */
  public long readLocal(long micros) {
    return options.zone().equals(ZoneOffset.UTC)
        ? micros
        : Times.of(
            LocalDateTime.ofInstant(Times.instant(inRange(micros, micros)), ZoneOffset.UTC)
                .atZone(options.zone())
                .toInstant());
  }

  public static long toMicros(long number, TimeUnit unit) {
    return unit == TimeUnit.NANOSECONDS ? Math.floorDiv(number, 1000) : unit.toMicros(number);
  }

  private long parse(String text) {
    DateTimeFormatter pattern = options.pattern();
    try {
      if (pattern != null) {
        return Times.of(
            switch (pattern.parseBest(
                text, ZonedDateTime::from, LocalDateTime::from, LocalDate::from)) {
              case ZonedDateTime zoned -> zoned.toInstant();
              case LocalDateTime local -> local.atZone(options.zone()).toInstant();
              case TemporalAccessor day ->
                  LocalDate.from(day).atStartOfDay(options.zone()).toInstant();
            });
      }
      double number = Numbers.decimal(text);
      if (Double.isNaN(number)) {
        return Times.of(date(text));
      }
      if (unit == null && (digitsAreDates || Dates.DIGITS.matcher(text).matches())) {
        digitsAreDates = true;
        return Times.of(date(Dates.DIGITS.matcher(text).replaceFirst("$1T$2")));
      }
      BigDecimal nanos = BigDecimal.valueOf(unit(number).toNanos(1));
      return inRange(
          Math.abs(number) < 1e-9
              ? 0
              : Math.abs(number) > 1e21
                  ? Long.MAX_VALUE
                  : new BigDecimal(text)
                      .multiply(nanos)
                      .movePointLeft(3)
                      .setScale(0, RoundingMode.FLOOR)
                      .longValueExact(),
          text);
    } catch (DateTimeException | BadInputException | ArithmeticException e) {
      throw Fault.ofRow(
          "the time "
              + Printable.quote(text)
              + (pattern != null
                  ? " does not fit the pattern of --time-format"
                  : " is not understood; give its pattern with --time-format, or another column with --time"));
    }
  }

  private Instant date(String text) {
    for (Pattern yearFirst : List.of(Dates.YEAR_FIRST, Dates.COMPACT)) {
      Matcher parts = yearFirst.matcher(text);
      if (parts.matches()) {
        return Dates.instant(parts, 1, 2, 3, options.zone());
      }
    }
    Matcher yearLast = Dates.YEAR_LAST.matcher(text);
    if (yearLast.matches()) {
      return isDayFirst(yearLast)
          ? Dates.instant(yearLast, 3, 2, 1, options.zone())
          : Dates.instant(yearLast, 3, 1, 2, options.zone());
    }
    Matcher dayAndName = Dates.DAY_AND_NAME.matcher(text);
    if (dayAndName.matches()) {
      return Dates.instant(dayAndName, 3, 2, 1, options.zone());
    }
    Matcher nameAndDay = Dates.NAME_AND_DAY.matcher(text);
    if (nameAndDay.matches()) {
      return Dates.instant(nameAndDay, 3, 1, 2, options.zone());
    }
    throw new DateTimeException(text);
  }

  private boolean isDayFirst(Matcher parts) {
    int first = Integer.parseInt(parts.group(1));
    int second = Integer.parseInt(parts.group(2));
    String text = parts.group();
    // Nobody writes the month first between dots.
    Order shown =
        first > 12 || text.charAt(parts.end(1)) == '.'
            ? Order.DAY_FIRST
            : second > 12 ? Order.MONTH_FIRST : Order.OPEN;
    order = order == Order.OPEN ? shown : order;
    if (order == Order.OPEN && first != second) {
      ahead = ahead == null && lookAhead != null ? lookAhead.get() : ahead;
      if (ahead == null || ahead == Order.OPEN) {
        throw Fault.ofFile(
            "the time %s may have the day or the month first; say --time-format %s or --time-format %s"
                .formatted(
                    Printable.quote(text), pattern(parts, "d", "M"), pattern(parts, "M", "d")));
      }
      return ahead == Order.DAY_FIRST;
    }
    return order == Order.DAY_FIRST;
  }

  /** Returns the pattern that a date fits if its first two numbers are these. */
  private static String pattern(Matcher parts, String first, String second) {
    List<String> codes =
        List.of(
            first,
            second,
            "yyyy",
            parts.group(8) == null ? "H" : "h",
            "mm",
            "ss",
            parts.group(7) == null ? "" : "S".repeat(parts.group(7).length()),
            "a",
            parts.group(9) != null && parts.group(9).contains(":") ? "XXX" : "X");
    StringBuilder pattern = new StringBuilder();
    for (int group = 1, end = 0; group <= codes.size(); group++) {
      if (parts.group(group) != null) {
        pattern
            .append(parts.group().substring(end, parts.start(group)).replace("T", "'T'"))
            .append(codes.get(group - 1));
        end = parts.end(group);
      }
    }
    return Printable.asArgument(pattern.toString());
  }

  private TimeUnit unit(double number) {
    if (unit == null && isCompactDate(number)) {
      throw Fault.ofFile(
          "the time "
              + (long) number
              + " may be a date or seconds; say --time-format yyyyMMdd or --time-unit s");
    } else if (unit == null && Math.abs(number) < SMALL) {
      // So small a number settles nothing yet.
      return TimeUnit.SECONDS;
    }
    unit = unit == null ? unitOf(Math.abs(number)) : unit;
    return unit;
  }

  private static boolean isCompactDate(double number) {
    return number == Math.rint(number)
        && Long.toString((long) number)
            .matches("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");
  }

  private static TimeUnit unitOf(double size) {
    return size < TOO_MANY_SECONDS
        ? TimeUnit.SECONDS
        : size < TOO_MANY_SECONDS * 1e3
            ? TimeUnit.MILLISECONDS
            : size < TOO_MANY_SECONDS * 1e6 ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
  }

  private static long inRange(long micros, Object given) {
    if (micros < Times.FIRST || micros >= Times.END) {
      throw Fault.ofRow(
          "the time "
              + Printable.of(given.toString())
              + " is not in the years 0 to 9999; --time-unit says what it counts");
    }
    return micros;
  }
}
