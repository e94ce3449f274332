package dev.varve.formats.read.time;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.internal.Times;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.text.Fault;
import dev.varve.formats.read.text.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.ParsePosition;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times of one input. What a value leaves open, its column settles: the unit, and whether
 * the day comes first. Once settled, neither changes, so other threads may call {@link #plain}.
 */
public final class TimeReader {
  /** Which comes first in a date such as 03/04/2024. */
  public enum Order {
    OPEN,
    DAY_FIRST,
    MONTH_FIRST,

    /** Any will do for now, since the input is only being looked through. */
    EITHER
  }

  /** Seconds reach this in 1973, so a smaller number may as well be a duration or a count. */
  public static final double SMALL = 1e8;

  /** Seconds reach this in the year 5138, and milliseconds in 1973. */
  private static final double TOO_MANY_SECONDS = 1e11;

  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)[-/.]\\d{4}(?!\\d)");
  private static final Pattern DIGITS =
      Pattern.compile(
          "(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])([0-5]\\d){1,2})?");

  private final TimeOptions options;
  private final Dates dates;
  private final @Nullable Supplier<Order> lookAhead;
  private @Nullable TimeUnit unit;
  private Order shown = Order.OPEN;
  private Order order = Order.OPEN;
  private boolean lookedAhead;

  /** Whether numbers are dates with a time of day, as 20240531093000 is. */
  private boolean digitsAreDates;

  /** {@code lookAhead} finds the order in the rest of the input, if that can be done. */
  public TimeReader(TimeOptions options, @Nullable Supplier<Order> lookAhead) {
    this.options = options;
    this.lookAhead = lookAhead;
    dates = new Dates(options);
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

  /** Tells whether text is a number of the size that times since the epoch have had since 2001. */
  public static boolean isEpoch(String text) {
    int digits = text.indexOf('.') < 0 ? text.length() : text.indexOf('.');
    return digits >= 10
        && digits <= 19
        && digits % 3 == 1
        && text.charAt(0) == '1'
        && Numbers.decimal(text) > 0;
  }

  /** Tells whether text is a date in a usual spelling, or in the pattern that is given. */
  public static boolean isDate(String text, TimeOptions options) {
    if (text.length() < 8
        || text.chars().filter(Numbers::isDigit).count() < 5
        || !Double.isNaN(Numbers.decimal(text))) {
      return false;
    }
    String withoutZone = text.replaceFirst(" [A-Z]{1,4}T$", "");
    Dates usual = new Dates(TimeOptions.NONE);
    return usual.read(withoutZone, Order.DAY_FIRST) != Times.NONE
        || usual.read(withoutZone, Order.MONTH_FIRST) != Times.NONE
        || (options.pattern() != null
            && options.pattern().parseUnresolved(text, new ParsePosition(0)) != null);
  }

  /** Returns the order that the dates so far have shown. */
  public Order order() {
    return shown;
  }

  /** Lets the first values of a column settle what they can. The very first may be near 0. */
  public void expect(List<String> sample) {
    sample.forEach(this::learnOrder);
    List<String> numbers =
        sample.stream()
            .filter(text -> Double.isFinite(Numbers.decimal(text)))
            .sorted(Comparator.comparingDouble(Numbers::decimal))
            .toList();
    if (!numbers.isEmpty() && unit == null && !digitsAreDates && options.pattern() == null) {
      String middle = numbers.get(numbers.size() / 2);
      digitsAreDates = middle.length() > 8 && DIGITS.matcher(middle).matches();
      unit = DIGITS.matcher(middle).matches() ? null : unitOf(Numbers.decimal(middle));
    }
  }

  /** Returns a time that leaves nothing open, or else {@link Times#NONE}. */
  public long plain(byte[] text, int from, int to) {
    if (options.pattern() != null || digitsAreDates) {
      return dates.read(new String(text, from, to - from, UTF_8), order);
    } else if (to - from > 4 && (text[from + 4] == '-' || unit == null)) {
      return DateText.micros(text, from, to, order, options.zone());
    }
    int point = from;
    while (point < to && text[point] != '.') {
      point++;
    }
    long whole = plain(Numbers.natural(text, from, point));
    if (point == to || whole == Times.NONE) {
      return whole;
    }
    long fraction =
        unit == TimeUnit.SECONDS && to - point <= 10 ? Numbers.natural(text, point + 1, to) : -1;
    for (int digits = to - point - 1; digits < 9; digits++) {
      fraction *= 10;
    }
    return fraction < 0 ? Times.NONE : whole + fraction / 1000;
  }

  /** Does the same for a number. */
  public long plain(long number) {
    TimeUnit known = unit;
    long micros =
        known == null || number < 0 || options.pattern() != null
            ? Times.END
            : known.toMicros(number);
    return micros < Times.END ? micros : Times.NONE;
  }

  public long read(String spelling) {
    String text = spelling.strip();
    if (text.isEmpty()) {
      throw Fault.ofRow("the time is missing");
    } else if (options.pattern() == null
        && !Double.isNaN(Numbers.decimal(text))
        && !isDateInDigits(text)) {
      return ofNumber(text);
    }
    long time = dates.read(text, options.pattern() == null ? orderOf(text) : order);
    if (time == Times.NONE) {
      throw Fault.ofRow(
          "the time "
              + Printable.quote(text)
              + (options.pattern() != null
                  ? " does not fit the pattern of --time-format"
                  : " is not understood; give its pattern with --time-format, or another column"
                      + " with --time"));
    }
    return time;
  }

  /** Returns the time at which the wall clocks of a zone show so many microseconds since 1970. */
  public static long inZone(long local, ZoneId zone) {
    if (zone instanceof ZoneOffset offset) {
      return local - offset.getTotalSeconds() * Times.PER_SECOND;
    }
    Instant time =
        LocalDateTime.ofInstant(Times.instant(local), ZoneOffset.UTC).atZone(zone).toInstant();
    return time.getEpochSecond() * Times.PER_SECOND + time.getNano() / 1000;
  }

  private boolean isDateInDigits(String number) {
    if (unit == null && !digitsAreDates && DIGITS.matcher(number).matches()) {
      if (number.length() == 8) {
        throw Fault.ofFile(
            "the time "
                + number
                + " may be a date or seconds; say --time-format yyyyMMdd or --time-unit s");
      }
      digitsAreDates = true;
    }
    return digitsAreDates;
  }

  private long ofNumber(String text) {
    double number = Numbers.decimal(text);
    TimeUnit own = unit != null ? unit : unitOf(number);
    // So small a number settles nothing yet.
    unit = Math.abs(number) < SMALL ? unit : own;
    double rough = number * (double) own.toNanos(1) / 1000;
    if (!(rough >= Times.FIRST && rough < Times.END)) {
      throw Fault.ofRow(
          "the time "
              + Printable.of(text)
              + " is not in the years 0 to 9999; --time-unit says what it counts");
    }
    return Math.abs(number) < 1e-30
        ? 0
        : new BigDecimal(text)
            .multiply(BigDecimal.valueOf(own.toNanos(1), 3))
            .setScale(0, RoundingMode.FLOOR)
            .longValue();
  }

  private static TimeUnit unitOf(double number) {
    double size = Math.abs(number) / TOO_MANY_SECONDS;
    return size < 1
        ? TimeUnit.SECONDS
        : size < 1e3
            ? TimeUnit.MILLISECONDS
            : size < 1e6 ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
  }

  /** Tells whether a date depends on the order, after learning that from it if it can. */
  private boolean learnOrder(String text) {
    Matcher date = YEAR_LAST.matcher(text);
    if (shown != Order.OPEN || !date.lookingAt()) {
      return false;
    }
    int first = Integer.parseInt(date.group(1));
    int second = Integer.parseInt(date.group(3));
    // Nobody writes the month first between dots.
    shown =
        first > 12 || date.group(2).equals(".")
            ? Order.DAY_FIRST
            : second > 12 ? Order.MONTH_FIRST : Order.OPEN;
    order = shown == Order.OPEN ? order : shown;
    return first != second;
  }

  private Order orderOf(String text) {
    if (learnOrder(text) && order == Order.OPEN) {
      Order found = lookAhead == null || lookedAhead ? order : lookAhead.get();
      if (found == Order.EITHER) {
        return Order.DAY_FIRST;
      }
      order = found;
      lookedAhead = true;
      if (order == Order.OPEN) {
        throw Fault.ofFile(
            "the time %s may have the day or the month first; say --time-format %s or --time-format %s"
                .formatted(Printable.quote(text), pattern(text, "d$1M"), pattern(text, "M$1d")));
      }
    }
    return order == Order.OPEN ? Order.DAY_FIRST : order;
  }

  /** Returns the pattern that a date fits if its first two numbers are these. */
  private static String pattern(String date, String dayAndMonth) {
    return Printable.asArgument(
        date.replaceFirst("\\d+(.)\\d+(.)\\d+", dayAndMonth + "$2yyyy")
            .replaceFirst("T(?=\\d)", "'T'")
            .replaceFirst("\\d+:\\d\\d", date.matches("(?i).*[AP]M.*") ? "h:mm" : "H:mm")
            .replaceFirst("(?<=mm):\\d\\d", ":ss")
            .replaceFirst("(?i)[AP]M", "a")
            .replaceFirst("[-+]\\d\\d:\\d\\d$", "XXX")
            .replaceFirst("([-+]\\d+|Z)$", "X")
            .replaceAll("\\d", "S"));
  }
}
