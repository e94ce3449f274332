package dev.varve.formats.read.options;

import static java.util.Map.entry;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the times of rows come from, and how they are spelled.
 *
 * @param column a name, a position from 1, {@link #NOW}, or null to find one
 * @param unit that of numbers, or null to go by their size
 * @param pattern that of text, or null to know it by its looks
 * @param zone that of times which name none
 */
public record TimeOptions(
    @Nullable String column,
    @Nullable TimeUnit unit,
    @Nullable DateTimeFormatter pattern,
    ZoneId zone) {
  /** As a column: each row has the time at which it is read. */
  public static final String NOW = "now";

  /** Leaves everything to be found. */
  public static final TimeOptions NONE = new TimeOptions(null, null, null, ZoneOffset.UTC);

  private static final Map<String, TimeUnit> UNITS =
      Map.of(
          "s",
          TimeUnit.SECONDS,
          "ms",
          TimeUnit.MILLISECONDS,
          "us",
          TimeUnit.MICROSECONDS,
          "ns",
          TimeUnit.NANOSECONDS);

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
          entry("z", "XX"),
          entry("Z", "z"));

  /** Returns these with whatever a user has given in their place. */
  public TimeOptions with(
      @Nullable String column,
      @Nullable String unit,
      @Nullable String pattern,
      @Nullable String zone) {
    if (unit != null && !UNITS.containsKey(unit)) {
      throw new BadInputException(
          "the unit of times is s, ms, us or ns, not " + Printable.quote(unit));
    }
    return new TimeOptions(
        column == null ? this.column : column,
        unit == null ? this.unit : UNITS.get(unit),
        pattern == null ? this.pattern : pattern(pattern),
        zone == null ? this.zone : zone(zone));
  }

  public boolean isNow() {
    return NOW.equals(column);
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "no time zone is called " + Printable.quote(name) + "; try Europe/Paris or +02:00", e);
    }
  }

  /** Takes Java's patterns and those of strftime. It is strict, so that 31 April is no day. */
  private static DateTimeFormatter pattern(String given) {
    String pattern =
        !given.contains("%")
            ? given
            : Pattern.compile("%(.)|[a-zA-Z]+")
                .matcher(given)
                .replaceAll(
                    found ->
                        found.group(1) == null ? "'$0'" : CODES.getOrDefault(found.group(1), "{"));
    try {
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(pattern)
          .parseDefaulting(ChronoField.ERA, 1)
          .parseDefaulting(ChronoField.MONTH_OF_YEAR, 1)
          .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          Printable.quote(given) + " is no pattern for times, such as 'dd/MM/yyyy HH:mm'", e);
    }
  }
}
