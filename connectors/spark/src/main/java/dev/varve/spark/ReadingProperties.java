package dev.varve.spark;

import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.Reading;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * A {@link Reading} as the text of its options, which can be sent to executors.
 *
 * @param events whether the events themselves are read, and not the graph that they make
 */
record ReadingProperties(Map<String, String> texts, boolean events) implements Serializable {
  static final ReadingProperties NONE = new ReadingProperties(Map.of(), false);
  static final List<String> NAMES =
      List.of("from", "to", "kinds", "minWeight", "maxWeight", "combine");

  private static final String TIME = "a time such as 2024-05-31, 2024-05-31T09:00:00Z or -24h";
  private static final Pattern AGO = Pattern.compile("-(\\d+(?:\\.\\d+)?)(ms|s|m|h|d)");

  ReadingProperties overriddenBy(CaseInsensitiveStringMap options) {
    Map<String, String> all = new HashMap<>(texts);
    NAMES.stream().filter(options::containsKey).forEach(name -> all.put(name, options.get(name)));
    boolean asEvents = Request.flag(options, "events", events);
    if (asEvents && all.containsKey("combine")) {
      throw new BadInputException("the option combine makes edges, and has no use with events");
    }
    return new ReadingProperties(Map.copyOf(all), asEvents);
  }

  /** Returns the reading, with only those of its kinds that are {@code wanted}. */
  Reading parse(Predicate<String> wanted) {
    Reading reading = Reading.all();
    for (String name : NAMES) {
      if (texts.containsKey(name)) {
        reading =
            switch (name) {
              case "from" -> reading.from(value(name, TIME, ReadingProperties::bound));
              case "to" -> reading.to(value(name, TIME, ReadingProperties::bound));
              case "kinds" -> reading.kinds(kinds().stream().filter(wanted).toList());
              case "minWeight" -> reading.minWeight(weight(name));
              case "maxWeight" -> reading.maxWeight(weight(name));
              default -> reading.combine(rule(name));
            };
      }
    }
    return reading;
  }

  /** Returns the kinds that are named, if any. */
  List<String> kinds() {
    String text = texts.get("kinds");
    return text == null ? List.of() : List.of(text.strip().split("\\s*,\\s*", -1));
  }

  private double weight(String name) {
    return value(name, "a number", BigDecimal::new).doubleValue();
  }

  private Combine rule(String name) {
    return value(
        name,
        "last, sum, min, max or count",
        text -> Combine.valueOf(text.toUpperCase(Locale.ROOT)));
  }

  private <T> T value(String name, String expected, Function<String, T> parser) {
    String text = texts.getOrDefault(name, "");
    try {
      return parser.apply(text);
    } catch (DateTimeException | IllegalArgumentException e) {
      throw new BadInputException(
          "the option " + name + " takes " + expected + ", not '" + text + "'", e);
    }
  }

  private static Reading.Bound bound(String text) {
    Matcher ago = AGO.matcher(text);
    if (ago.matches()) {
      long unit =
          switch (ago.group(2)) {
            case "ms" -> 1;
            case "s" -> 1000;
            case "m" -> 60_000;
            case "h" -> 3_600_000;
            default -> 86_400_000;
          };
      return new Reading.Bound.Ago(
          Duration.ofMillis(Math.round(Double.parseDouble(ago.group(1)) * unit)));
    }
    String iso = text.contains(":") ? text.replace(' ', 'T') : text + "T00:00";
    return new Reading.Bound.At(
        switch (DateTimeFormatter.ISO_DATE_TIME.parseBest(
            iso, Instant::from, LocalDateTime::from)) {
          case Instant instant -> instant;
          case TemporalAccessor local -> LocalDateTime.from(local).toInstant(ZoneOffset.UTC);
        });
  }
}
