package dev.varve.formats.read.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of a date, and perhaps a time of day and a zone after it. */
final class Dates {
  private static final String TIME =
      "(?:(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9})\\d*)?)? ?([AP]M)?)? ?(Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?(?:\\[.*])?";

  /** ISO 8601, and what differs from it only in its marks. */
  static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)" + TIME, Pattern.CASE_INSENSITIVE);

  static final Pattern COMPACT =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)?(?:\\.(\\d{1,9}))?([AP]M)?(Z|[-+]\\d\\d(?:\\d\\d)?)?");

  /** A date and a time of day in twelve or fourteen digits. */
  static final Pattern DIGITS =
      Pattern.compile(
          "((?:19|20)\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01]))((?:[01]\\d|2[0-3])(?:[0-5]\\d){1,2})");

  static final Pattern TIME_OF_DAY =
      Pattern.compile("\\d\\d?:\\d\\d[\\d:.]*( ?[AP]M)?", Pattern.CASE_INSENSITIVE);

  /** What a workbook or a data frame puts after a date that has no time of day. */
  static final Pattern MIDNIGHT = Pattern.compile("[T ]00:00(:00)?Z?$");

  /** A day and a month in either order, and a year. */
  static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)[-/.](\\d\\d?)[-/.](\\d{4})" + TIME, Pattern.CASE_INSENSITIVE);

  static final Pattern DAY_AND_NAME =
      Pattern.compile(
          "(?:\\p{L}{3,9},? )?(\\d\\d?)[- ](\\p{L}{3})\\p{L}*\\.?[- ](\\d{4})" + TIME,
          Pattern.CASE_INSENSITIVE);

  static final Pattern NAME_AND_DAY =
      Pattern.compile(
          "(?:\\p{L}{3,9},? )?(\\p{L}{3})\\p{L}*\\.? (\\d\\d?),? (\\d{4})" + TIME,
          Pattern.CASE_INSENSITIVE);

  private static final List<String> MONTHS =
      List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));

  private Dates() {}

  /** Returns the time of a match, given the groups that have its year, month and day. */
  static Instant instant(Matcher parts, int year, int month, int day, ZoneId usual) {
    int hour = number(parts.group(4));
    String half = parts.group(8);
    if (half != null) {
      hour =
          ChronoField.HOUR_OF_AMPM.checkValidIntValue(hour == 12 ? 0 : hour)
              + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    String fraction = parts.group(7);
    String zone = parts.group(9);
    String name = parts.group(month);
    return LocalDateTime.of(
            number(parts.group(year)),
            Character.isDigit(name.charAt(0))
                ? number(name)
                : MONTHS.indexOf(name.toLowerCase(Locale.ROOT)) + 1,
            number(parts.group(day)),
            hour,
            number(parts.group(5)),
            number(parts.group(6)),
            fraction == null ? 0 : number(fraction + "0".repeat(9 - fraction.length())))
        .atZone(zone == null ? usual : ZoneId.of(zone.toUpperCase(Locale.ROOT)))
        .toInstant();
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
