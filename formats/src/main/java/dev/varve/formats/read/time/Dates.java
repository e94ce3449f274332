package dev.varve.formats.read.time;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.core.BadInputException;
import dev.varve.core.internal.Times;
import dev.varve.formats.read.options.TimeOptions;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time that is no number: by the user's pattern, or in one of the usual spellings. */
final class Dates {
  private static final DateTimeFormatter MONTH_NAMES =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .parseLenient()
          .appendPattern("[EEE[,] ][d[ ]['-']MMM[.][ ]['-']u][MMM[.] d[,] u]")
          .toFormatter(Locale.ENGLISH);

  private static final Pattern WORD_AND_YEAR =
      Pattern.compile(".{0,15}\\p{L}{3}\\.?[- ](\\d\\d?,? )?\\d{4}\\b");
  private static final Pattern COMPACT =
      Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)T?(\\d\\d)(\\d\\d)(\\d\\d)?(\\D.*)?");
  private static final Pattern BRACKETS = Pattern.compile("(.*?) ?\\[!?([^\\]=]*)].*");

  private final TimeOptions options;
  private final boolean patternHasZone;
  private @Nullable ZoneNames names;

  Dates(TimeOptions options) {
    this.options = options;
    patternHasZone = String.valueOf(options.pattern()).contains("ZoneText");
  }

  /** Returns the time, or {@link Times#NONE}. Any thread may call this. */
  long read(String text, TimeReader.Order order) {
    try {
      String name = mayNameZone(text) ? ZoneNames.in(text).orElse(null) : null;
      if (name == null) {
        return read(text, order, options.zone());
      }
      long local = read(text.replace(name, "UTC"), order, ZoneOffset.UTC);
      names = names != null ? names : new ZoneNames(options.zone());
      return local == Times.NONE
          ? local
          : TimeReader.inZone(
              local, names.offset(name, Times.instant(local).atZone(ZoneOffset.UTC).getYear()));
    } catch (DateTimeException | BadInputException e) {
      return Times.NONE;
    }
  }

  /** Finding the names of all zones takes a while, so most texts are ruled out first. */
  private boolean mayNameZone(String text) {
    return options.pattern() != null ? patternHasZone : text.endsWith("T") || text.endsWith("Time");
  }

  private long read(String text, TimeReader.Order order, ZoneId zone) {
    DateTimeFormatter pattern = options.pattern();
    if (pattern == null) {
      Matcher bracketed = BRACKETS.matcher(text);
      boolean own = bracketed.matches();
      byte[] usual =
          inNumbers(own ? bracketed.group(1) : text).toUpperCase(Locale.ROOT).getBytes(UTF_8);
      return DateText.micros(
          usual, 0, usual.length, order, own ? ZoneId.of(bracketed.group(2)) : zone);
    }
    return Times.of(
        switch (pattern.parseBest(
            text, ZonedDateTime::from, LocalDateTime::from, LocalDate::from)) {
          case ZonedDateTime zoned -> zoned.toInstant();
          case LocalDateTime local -> local.atZone(zone).toInstant();
          case TemporalAccessor day -> LocalDate.from(day).atStartOfDay(zone).toInstant();
        });
  }

  /** Respells a date that has no marks, or has the name of its month. */
  private static String inNumbers(String text) {
    Matcher compact = COMPACT.matcher(text);
    if (compact.matches()) {
      return compact.replaceFirst(
          "$1-$2-$3T$4:$5" + (compact.group(6) == null ? "" : ":$6") + "$7");
    }
    ParsePosition end = new ParsePosition(0);
    TemporalAccessor date =
        WORD_AND_YEAR.matcher(text).lookingAt() ? MONTH_NAMES.parseUnresolved(text, end) : null;
    return date == null || !date.isSupported(ChronoField.YEAR)
        ? text
        : date.getLong(ChronoField.YEAR)
            + "-"
            + date.getLong(ChronoField.MONTH_OF_YEAR)
            + "-"
            + date.getLong(ChronoField.DAY_OF_MONTH)
            + text.substring(end.getIndex());
  }
}
