package dev.varve.formats.read.time;

import dev.varve.core.internal.Times;
import dev.varve.formats.read.text.Numbers;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Reads a date in numbers, and perhaps a time of day and an offset: ISO 8601, and what differs from
 * it in its marks or has its year last. Nearly all streams have these, and the JDK's parser would
 * take longer for one than all the rest of its row does.
 */
final class DateText {
  private static final long SECONDS_PER_DAY = 86_400;

  private final byte[] text;
  private final int to;
  private int at;

  /** How many digits the last number had. */
  private int digits;

  private DateText(byte[] text, int from, int to) {
    this.text = text;
    this.to = to;
    at = from;
  }

  /**
   * Returns the time, or {@link Times#NONE} if this is no such date or needs an order of day and
   * month.
   */
  static long micros(byte[] text, int from, int to, TimeReader.Order order, ZoneId zone) {
    try {
      return new DateText(text, from, to).read(order, zone);
    } catch (DateTimeException noSuchDay) {
      return Times.NONE;
    }
  }

  private long read(TimeReader.Order order, ZoneId zone) {
    int first = number(1, 4);
    boolean yearFirst = digits == 4;
    int second = digits != 3 && skipMark() ? number(1, 2) : -1;
    int third = !skipMark() ? -1 : yearFirst ? number(1, 2) : number(4, 4);
    if ((first | second | third) < 0 || (!yearFirst && order == TimeReader.Order.OPEN)) {
      return Times.NONE;
    }
    LocalDate date =
        yearFirst
            ? LocalDate.of(first, second, third)
            : order == TimeReader.Order.DAY_FIRST
                ? LocalDate.of(third, second, first)
                : LocalDate.of(third, first, second);
    long ofDay = timeOfDay();
    long local = date.toEpochDay() * SECONDS_PER_DAY * Times.PER_SECOND + ofDay;
    skip(' ');
    ZoneId own = at == to ? zone : offset();
    return ofDay < 0 || at != to ? Times.NONE : TimeReader.inZone(local, own);
  }

  /** Returns the microseconds since midnight, or -1. */
  private long timeOfDay() {
    int start = at;
    var _ = skip('T') || skip(',');
    while (skip(' ')) {
      // Some tools pad the hour.
    }
    int hour = number(1, 2);
    if (hour < 0) {
      at = start;
      return 0;
    }
    int minute = skip(':') ? number(2, 2) : -1;
    int second = skip(':') ? number(2, 2) : 0;
    long micros = skip('.') || skip(',') ? fraction() : 0;
    skip(' ');
    boolean afternoon = skip('P');
    if (afternoon || skip('A')) {
      hour = skip('M') && hour <= 12 ? hour % 12 + (afternoon ? 12 : 0) : -1;
    }
    boolean valid =
        (hour | minute | second | micros) >= 0 && hour < 24 && minute < 60 && second < 60;
    return valid ? ((hour * 60L + minute) * 60 + second) * Times.PER_SECOND + micros : -1;
  }

  private long fraction() {
    long micros = number(1, 6);
    for (int missing = 6 - digits; missing > 0; missing--) {
      micros *= 10;
    }
    while (number(1, 6) >= 0) {
      // Times are kept to the microsecond.
    }
    return micros;
  }

  /** If there is none, the text is left where it is. */
  private ZoneOffset offset() {
    int start = at;
    if (skip('Z') || (skip('U') && skip('T') && skip('C'))) {
      return ZoneOffset.UTC;
    }
    at = start;
    int sign = skip('+') ? 1 : skip('-') ? -1 : 0;
    int hours = number(2, 2);
    int minutes = skip(':') || at < to ? number(2, 2) : 0;
    if (sign == 0 || (hours | minutes) < 0) {
      at = start;
      return ZoneOffset.UTC;
    }
    return ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes);
  }

  /** Returns a number of so many digits, or -1. */
  private int number(int fewest, int most) {
    int value = 0;
    for (digits = 0; digits < most && at < to && Numbers.isDigit(text[at]); digits++) {
      value = 10 * value + (text[at++] - '0');
    }
    return digits < fewest ? -1 : value;
  }

  private boolean skipMark() {
    return skip('-') || skip('/') || skip('.');
  }

  private boolean skip(char mark) {
    boolean there = at < to && text[at] == mark;
    at += there ? 1 : 0;
    return there;
  }
}
