package dev.varve.formats.read.time;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.TemporalAmount;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time, as they are typed. */
public final class Durations {
  private static final Pattern FIXED = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(ms|s|m|h|d)");
  private static final Pattern CALENDAR = Pattern.compile("([1-9]\\d{0,3}) ?(mo|y)");

  private Durations() {}

  /** Reads 500ms, 10s or 1.5h. Anything else gives nothing, and so does a length of 0. */
  public static Optional<Duration> fixed(String text) {
    Matcher parts = FIXED.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Optional.empty();
    }
    Duration unit =
        switch (parts.group(2)) {
          case "ms" -> Duration.ofMillis(1);
          case "s" -> Duration.ofSeconds(1);
          case "m" -> Duration.ofMinutes(1);
          case "h" -> Duration.ofHours(1);
          default -> Duration.ofDays(1);
        };
    BigDecimal nanos = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit.toNanos()));
    return nanos.doubleValue() < 1 || nanos.doubleValue() >= 0x1p62
        ? Optional.empty()
        : Optional.of(Duration.ofNanos(nanos.longValue()));
  }

  /** Reads the same, and also months and years such as 3mo and 1y. */
  public static Optional<TemporalAmount> byCalendar(String text) {
    Matcher parts = CALENDAR.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return fixed(text).map(TemporalAmount.class::cast);
    }
    int count = Integer.parseInt(parts.group(1));
    return Optional.of(parts.group(2).equals("y") ? Period.ofYears(count) : Period.ofMonths(count));
  }
}
