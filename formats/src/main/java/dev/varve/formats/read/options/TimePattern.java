package dev.varve.formats.read.options;

import static java.util.Map.entry;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The patterns of {@code --time-format}: Java's, and those of strftime. */
final class TimePattern {
  /** What the codes of strftime are called in Java. */
  private static final Map<String, String> CODES =
      Map.ofEntries(
          entry("Y", "uuuu"),
          entry("y", "uu"),
          entry("m", "MM"),
          entry("d", "dd"),
          entry("b", "MMM"),
          entry("B", "MMMM"),
          entry("a", "EEE"),
          entry("H", "HH"),
          entry("I", "hh"),
          entry("p", "a"),
          entry("M", "mm"),
          entry("S", "ss"),
          entry("f", "SSSSSS"),
          entry("z", "X"),
          entry("Z", "z"),
          entry("F", "uuuu-MM-dd"),
          entry("T", "HH:mm:ss"));

  private static final Pattern QUOTED = Pattern.compile("'[^']*'");
  private static final Pattern QUOTED_OR_YEAR = Pattern.compile("'[^']*'|y+|u+");

  /** The first year that two digits stand for, as in POSIX. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private TimePattern() {}

  /** Returns a strict formatter, to which 31 April is no day. */
  static DateTimeFormatter parse(String given) {
    String pattern = given.contains("%") ? fromStrftime(given) : given;
    try {
      DateTimeFormatter formatter =
          builder(pattern, given.contains("%") && !given.matches(".*%[YymdHIMS]%[YymdHIMS].*"))
              .parseDefaulting(ChronoField.ERA, 1)
              .parseDefaulting(ChronoField.MONTH_OF_YEAR, 1)
              .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
              .toFormatter(Locale.ENGLISH)
              .withResolverStyle(ResolverStyle.STRICT);
      requireNoGap(given, QUOTED.matcher(pattern).replaceAll(""));
      return formatter;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          Printable.quote(given) + " is no pattern for times, such as 'dd/MM/yyyy HH:mm'", e);
    }
  }

  private static String fromStrftime(String given) {
    return Pattern.compile("%(.)|[a-zA-Z]+")
        .matcher(given)
        .replaceAll(
            found -> found.group(1) == null ? "'$0'" : CODES.getOrDefault(found.group(1), "{"));
  }

  /** To strptime, a number needs no zero in front if it is no year and stands apart. */
  private static DateTimeFormatterBuilder builder(String pattern, boolean lenient) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (String part : QUOTED_OR_YEAR.splitWithDelimiters(pattern, 0)) {
      if (lenient) {
        var _ = part.matches("y+|u+") ? builder.parseStrict() : builder.parseLenient();
      }
      if (part.equals("yy") || part.equals("uu")) {
        builder.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_SHORT_YEAR);
      } else {
        builder.appendPattern(part);
      }
    }
    return builder;
  }

  /** Java drops a field that lacks the larger one above it, and so gives January or midnight. */
  private static void requireNoGap(String given, String codes) {
    boolean hours = has(codes, "Hk") || (has(codes, "hK") && has(codes, "aB"));
    String gap = "";
    if (has(codes, "d") && !has(codes, "ML")) {
      gap = "a day but no month; months are MM or %m, and minutes are mm or %M";
    } else if (has(codes, "hK") && !hours) {
      gap = "hours up to 12 but no AM or PM; write HH or %H for hours up to 23, or add a or %p";
    } else if (has(codes, "ma") && !hours) {
      gap = "a time of day but no hours; hours are HH or %H, and months are MM or %m";
    } else if (has(codes, "s") && !has(codes, "m")) {
      gap = "seconds but no minutes; a time of day is HH:mm:ss or %H:%M:%S";
    } else if (has(codes, "Sn") && !has(codes, "s")) {
      gap = "a fraction but no seconds; a time of day is HH:mm:ss or %H:%M:%S";
    }
    if (!gap.isEmpty()) {
      throw new BadInputException("the pattern " + Printable.quote(given) + " has " + gap);
    }
  }

  private static boolean has(String codes, String anyOf) {
    return anyOf.chars().anyMatch(code -> codes.indexOf(code) >= 0);
  }
}
