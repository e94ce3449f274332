package dev.varve.formats.read.options;

import dev.varve.core.BadInputException;
import dev.varve.formats.Printable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Where the times and kinds of rows come from, and how times are spelled.
 *
 * @param column a name, a position from 1, {@link #NOW}, or null to find one
 * @param unit that of numbers, or null to go by their size
 * @param pattern that of text, or null to know it by its looks
 * @param zone that of times which name none
 * @param kind the name or position of the column of kinds, or null
 */
public record TimeOptions(
    @Nullable String column,
    @Nullable TimeUnit unit,
    @Nullable DateTimeFormatter pattern,
    ZoneId zone,
    @Nullable String kind) {
  /** As a column: each row has the time at which it is read. */
  public static final String NOW = "now";

  /** Leaves everything to be found. */
  public static final TimeOptions NONE = new TimeOptions(null, null, null, ZoneOffset.UTC, null);

  private static final Map<String, TimeUnit> UNITS =
      Map.of(
          "d",
          TimeUnit.DAYS,
          "h",
          TimeUnit.HOURS,
          "m",
          TimeUnit.MINUTES,
          "s",
          TimeUnit.SECONDS,
          "ms",
          TimeUnit.MILLISECONDS,
          "us",
          TimeUnit.MICROSECONDS,
          "ns",
          TimeUnit.NANOSECONDS);

  /** Returns these with whatever a user has given in their place. */
  public TimeOptions with(
      @Nullable String column,
      @Nullable String unit,
      @Nullable String pattern,
      @Nullable String zone) {
    if (unit != null && !UNITS.containsKey(unit)) {
      throw new BadInputException(
          "the unit of times is d, h, m, s, ms, us or ns, not " + Printable.quote(unit));
    }
    return new TimeOptions(
        column == null ? this.column : column,
        unit == null ? this.unit : UNITS.get(unit),
        pattern == null ? this.pattern : TimePattern.parse(pattern),
        zone == null ? this.zone : zone(zone),
        kind);
  }

  /** Returns these with a column of kinds, if a user has given one. */
  public TimeOptions withKind(@Nullable String given) {
    if (given != null && given.isBlank()) {
      throw new BadInputException("--kind takes a column's name or position");
    }
    return given == null ? this : new TimeOptions(column, unit, pattern, zone, given.strip());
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
}
