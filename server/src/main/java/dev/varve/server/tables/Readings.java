package dev.varve.server.tables;

import dev.varve.View;
import dev.varve.core.BadInputException;
import dev.varve.core.Combine;
import dev.varve.core.Reading;
import dev.varve.formats.Printable;
import dev.varve.formats.read.options.TimeOptions;
import dev.varve.formats.read.time.Durations;
import dev.varve.formats.read.time.TimeReader;
import dev.varve.query.catalog.Catalog;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A reading as a user types it, in the options of the command or the parameters of a request.
 *
 * @param given finds an option's text by its bare name
 * @param prefix what stands before a name in a message
 */
@SuppressWarnings("exports")
public record Readings(Function<String, Optional<String>> given, String prefix) {
  /** Returns a view's part that a reading names, and closes the view unless it is that part. */
  public static View narrow(View whole, Reading reading) {
    if (reading == Reading.all()) {
      return whole;
    }
    try (whole) {
      return whole.read(reading);
    }
  }

  /** Returns the reading, and refuses a zone that would have no effect. */
  public Reading reading() {
    boolean needsZone =
        given.apply("rolling").isPresent()
            || Stream.of("from", "to")
                .flatMap(name -> given.apply(name).stream())
                .anyMatch(time -> ago(time).isEmpty());
    if (given.apply("time-zone").isPresent() && !needsZone) {
      throw new BadInputException(
          "%1$stime-zone has no use without %1$srolling, or a date in %1$sfrom or %1$sto"
              .formatted(prefix));
    }
    return reading(zone());
  }

  /** Returns the reading, with times that name no zone in this one. */
  public Reading reading(ZoneId zone) {
    Reading reading = Reading.all();
    reading = bound("from", zone).map(reading::from).orElse(reading);
    reading = bound("to", zone).map(reading::to).orElse(reading);
    reading = given.apply("kinds").map(this::kinds).map(reading::kinds).orElse(reading);
    reading = weight("min-weight").map(reading::minWeight).orElse(reading);
    reading = weight("max-weight").map(reading::maxWeight).orElse(reading);
    return given.apply("combine").map(this::rule).map(reading::combine).orElse(reading);
  }

  /** Refuses a rule for weights if an algorithm does not read them. */
  public void checkRule(Catalog entry, boolean useWeights) {
    if (given.apply("combine").isPresent() && !entry.readsWeights(useWeights)) {
      throw new BadInputException(
          (prefix + "combine has no use in " + entry)
              + (entry.parameters().contains("use-weights")
                  ? " without " + prefix + "use-weights"
                  : ", which ignores weights"));
    }
  }

  public ZoneId zone() {
    return inZone(given.apply("time-zone").orElse(null)).zone();
  }

  /** Returns the length of the stretches that each get a result, if there are to be any. */
  public Optional<TemporalAmount> rolling() {
    return given
        .apply("rolling")
        .map(
            text ->
                Durations.byCalendar(text)
                    .orElseThrow(
                        () -> wrong("rolling", "a length such as 6h, 7d, 1mo or 1y", text)));
  }

  private Optional<Reading.Bound> bound(String name, ZoneId zone) {
    return given.apply(name).map(text -> bound(name, text, zone));
  }

  private Reading.Bound bound(String name, String text, ZoneId zone) {
    Optional<Duration> ago = ago(text);
    if (ago.isPresent()) {
      return new Reading.Bound.Ago(ago.get());
    } else if (text.matches("-?[\\d.]+ ?\\p{Alpha}+")) {
      throw wrong(name, "a time, or a duration before the clock such as -90m, -24h or -30d", text);
    }
    return new Reading.Bound.At(TimeReader.parse(prefix + name, text, inZone(zone.getId())));
  }

  private static Optional<Duration> ago(String text) {
    return text.startsWith("-") ? Durations.fixed(text.substring(1)) : Optional.empty();
  }

  private static TimeOptions inZone(@Nullable String zone) {
    return TimeOptions.NONE.with(null, null, null, zone);
  }

  /** Returns a kind as it is written in a list of them. */
  public static String escape(String kind) {
    return kind.replace("\\", "\\\\").replace(",", "\\,");
  }

  private List<String> kinds(String list) {
    List<String> kinds = new ArrayList<>();
    StringBuilder kind = new StringBuilder();
    for (int at = 0; at <= list.length(); at++) {
      if (list.startsWith("\\,", at) || list.startsWith("\\\\", at)) {
        kind.append(list.charAt(++at));
      } else if (at < list.length() && list.charAt(at) != ',') {
        kind.append(list.charAt(at));
      } else if (kind.isEmpty()) {
        throw wrong("kinds", "names with commas between them", list);
      } else {
        kinds.add(kind.toString());
        kind.setLength(0);
      }
    }
    return kinds;
  }

  private Optional<Double> weight(String name) {
    return given
        .apply(name)
        .map(
            text -> {
              try {
                return new BigDecimal(text).doubleValue();
              } catch (NumberFormatException e) {
                throw wrong(name, "a number", text);
              }
            });
  }

  private Combine rule(String text) {
    return Stream.of(Combine.values())
        .filter(rule -> rule.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> wrong("combine", "last, sum, min, max or count", text));
  }

  private BadInputException wrong(String name, String expected, String text) {
    return new BadInputException(
        prefix + name + " takes " + expected + ", not " + Printable.quote(text));
  }
}
