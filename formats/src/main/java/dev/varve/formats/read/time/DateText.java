package dev.varve.formats.read.time;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.internal.Times;
import dev.varve.formats.read.text.Numbers;
import dev.varve.formats.read.text.Words;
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

  private static final int ISO_BYTES = "2024-05-31T09:00:00".length();

  /**
   * The first sixteen bytes of ISO 8601 with zeros for the digits and the T, and which of them are
   * marks.
   */
  private static final long DATE = Words.at("0000-00-".getBytes(UTF_8), 0);

  private static final long DAY_AND_TIME = Words.at("00000:00".getBytes(UTF_8), 0);
  private static final long DATE_MARKS = 0xff00_00ff_0000_0000L;
  private static final long TIME_MARKS = 0x0000_ff00_0000_0000L;
  private static final long THE_T = 0xff_0000L;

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
      long iso =
          to - from >= ISO_BYTES && from + 3 * Long.BYTES <= text.length
              ? iso(text, from, to, zone)
              : Times.NONE;
      return iso != Times.NONE ? iso : new DateText(text, from, to).read(order, zone);
    } catch (DateTimeException noSuchDay) {
      return Times.NONE;
    }
  }

  /** Reads the most usual form without a branch for each digit, or returns {@link Times#NONE}. */
  private static long iso(byte[] text, int from, int to, ZoneId zone) {
    long date = Words.at(text, from) ^ DATE;
    long time = (Words.at(text, from + Long.BYTES) ^ DAY_AND_TIME) & ~THE_T;
    long rest = Words.at(text, from + 2 * Long.BYTES) ^ 0x30_303aL;
    long all = Words.aboveNine(date) | Words.aboveNine(time) | Words.aboveNine(rest & 0xff_ffffL);
    if ((all | (date & DATE_MARKS) | (time & TIME_MARKS) | (rest & 0xff)) != 0
        || (text[from + 10] != 'T' && text[from + 10] != ' ')) {
      return Times.NONE;
    }
    int at = from + ISO_BYTES;
    long micros = 0;
    if (at + 1 < to && text[at] == '.' && Numbers.isDigit(text[at + 1])) {
      int unit = 100_000;
      for (at++; at < to && Numbers.isDigit(text[at]); at++, unit /= 10) {
        micros += (long) unit * (text[at] - '0');
      }
    }
    if ((at < to && (text[at] != 'Z' || at + 1 < to))
        || pair(time, 3) > 23
        || pair(time, 6) > 59
        || pair(rest, 1) > 59) {
      return Times.NONE;
    }
    long day =
        LocalDate.of(100 * pair(date, 0) + pair(date, 2), pair(date, 5), pair(time, 0))
            .toEpochDay();
    long local =
        (day * SECONDS_PER_DAY + pair(time, 3) * 3600L + pair(time, 6) * 60L + pair(rest, 1))
                * Times.PER_SECOND
            + micros;
    return at < to ? local : TimeReader.inZone(local, zone);
  }

  private static int pair(long digits, int place) {
    return 10 * (int) ((digits >>> (8 * place)) & 0xff)
        + (int) ((digits >>> (8 * place + 8)) & 0xff);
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
