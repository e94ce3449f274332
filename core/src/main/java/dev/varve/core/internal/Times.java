package dev.varve.core.internal;

import dev.varve.core.BadInputException;
import java.time.Duration;
import java.time.Instant;

/** Times as microseconds since the Unix epoch. */
public final class Times {
  /** Stands for no time, and is before all. */
  public static final long NONE = Long.MIN_VALUE;

  public static final long PER_SECOND = 1_000_000;

  /** The start of the year 0. */
  public static final long FIRST = -62_167_219_200L * PER_SECOND;

  /** The start of the year 10,000. */
  public static final long END = 253_402_300_800L * PER_SECOND;

  /** How far the clock may be ahead of the machine's. */
  public static final long MOST_AHEAD = 86_400 * PER_SECOND;

  private Times() {}

  /** Refuses a time outside the years 0 to 9,999. */
  public static long of(Instant time) {
    if (time.getEpochSecond() < FIRST / PER_SECOND || time.getEpochSecond() >= END / PER_SECOND) {
      throw outOfRange(time);
    }
    return time.getEpochSecond() * PER_SECOND + time.getNano() / 1000;
  }

  /** Does the same for microseconds. */
  public static long of(long time) {
    if (time < FIRST || time >= END) {
      throw outOfRange(instant(time));
    }
    return time;
  }

  public static Instant instant(long time) {
    return Instant.ofEpochSecond(
        Math.floorDiv(time, PER_SECOND), Math.floorMod(time, PER_SECOND) * 1000);
  }

  /** Says that a time is more than some microseconds ahead of the machine's. */
  public static String tooFarAhead(long time, long most) {
    return "the time %s is more than %s ahead of this machine's, and would expire events too soon"
        .formatted(instant(time), text(Duration.ofMillis(most / 1000)));
  }

  /** Returns a duration in the largest unit that it is a whole number of, such as {@code 90m}. */
  public static String text(Duration duration) {
    long millis = duration.toMillis();
    long[] sizes = {86_400_000, 3_600_000, 60_000, 1000};
    for (int unit = 0; unit < sizes.length; unit++) {
      if (millis % sizes[unit] == 0) {
        return Long.toString(millis / sizes[unit]) + "dhms".charAt(unit);
      }
    }
    return millis + "ms";
  }

  private static BadInputException outOfRange(Instant time) {
    return new BadInputException("the time " + time + " is not in the years 0 to 9999");
  }
}
