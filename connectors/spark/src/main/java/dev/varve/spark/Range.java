package dev.varve.spark;

import dev.varve.core.BadInputException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The events that are asked for, of a store that keeps time. Either end may be open. */
record Range(@Nullable Instant from, @Nullable Instant to) implements Serializable {
  static final Range ALL = new Range(null, null);

  Range overriddenBy(CaseInsensitiveStringMap options) {
    return new Range(time(options, "from", from), time(options, "to", to));
  }

  boolean isAll() {
    return equals(ALL);
  }

  private static @Nullable Instant time(
      CaseInsensitiveStringMap options, String name, @Nullable Instant usual) {
    String text = options.get(name);
    if (text == null) {
      return usual;
    }
    try {
      String iso = text.contains(":") ? text.replace(' ', 'T') : text + "T00:00";
      return switch (DateTimeFormatter.ISO_DATE_TIME.parseBest(
          iso, Instant::from, LocalDateTime::from)) {
        case Instant instant -> instant;
        case TemporalAccessor local -> LocalDateTime.from(local).toInstant(ZoneOffset.UTC);
      };
    } catch (DateTimeException e) {
      throw new BadInputException(
          "the option "
              + name
              + " takes a time such as 2024-05-31 or 2024-05-31T09:00:00Z, not '"
              + text
              + "'",
          e);
    }
  }
}
