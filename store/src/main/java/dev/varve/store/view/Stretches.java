package dev.varve.store.view;

import dev.varve.Stretch;
import dev.varve.chunkstore.events.EventCursor;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.BadInputException;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Cuts the range of a reading into stretches of one length, by the calendar of a zone. */
final class Stretches {
  private static final List<ChronoUnit> UNITS =
      List.of(
          ChronoUnit.DAYS,
          ChronoUnit.HOURS,
          ChronoUnit.MINUTES,
          ChronoUnit.SECONDS,
          ChronoUnit.MILLIS,
          ChronoUnit.MICROS);

  /** Even an empty stretch takes a run, so more than this would seem to hang. */
  private static final int MOST = 10_000_000;

  /** The length, as so many of the largest unit that divides it. */
  private final ChronoUnit unit;

  private final long units;

  private Stretches(TemporalAmount length) {
    if (length instanceof Period period && period.get(ChronoUnit.DAYS) == 0) {
      unit = period.toTotalMonths() % 12 == 0 ? ChronoUnit.YEARS : ChronoUnit.MONTHS;
      units = period.toTotalMonths() / (unit == ChronoUnit.YEARS ? 12 : 1);
    } else {
      Duration duration =
          length instanceof Period period && period.toTotalMonths() == 0
              ? Duration.ofDays(period.get(ChronoUnit.DAYS))
              : length instanceof Duration given ? given : Duration.ZERO;
      unit =
          UNITS.stream()
              .filter(each -> duration.truncatedTo(each).equals(duration))
              .findFirst()
              .orElse(ChronoUnit.MICROS);
      units = duration.dividedBy(unit.getDuration());
    }
    if (units <= 0
        || units
            > ChronoUnit.MILLENNIA.getDuration().multipliedBy(10).dividedBy(unit.getDuration())) {
      throw new BadInputException(
          "a stretch is a duration, or some months, above 0 and up to 10,000 years; not " + length);
    }
  }

  static Stream<Stretch> of(Layers layers, TemporalAmount length, ZoneId zone) {
    Stretches stretches = new Stretches(length);
    Selection events = layers.events();
    long clock = layers.state().clock();
    long from = events.filter().from();
    long first = events.filter().hasStart() ? from : firstTime(events);
    long end = events.filter().to() != Long.MAX_VALUE ? events.filter().to() : clock + 1;
    if (first == Times.NONE || clock == Times.NONE) {
      return Stream.empty();
    }
    ZonedDateTime start = Times.instant(first).atZone(zone);
    long count = stretches.unit.between(start, Times.instant(end).atZone(zone)) / stretches.units;
    if (count > MOST) {
      throw new TooLargeException(
          "the range has %s such stretches, and the limit is %s; take longer ones, or a shorter range"
              .formatted(count, MOST));
    }
    return stretches.cut(
        events.filter().hasStart() ? start : stretches.floor(start),
        Times.instant(Math.max(Times.FIRST, from)),
        Times.instant(end),
        Times.instant(Math.min(end, clock + 1)));
  }

  /** Each counts from the origin, so that one short month does not shorten all after it. */
  private Stream<Stretch> cut(ZonedDateTime origin, Instant earliest, Instant end, Instant known) {
    // A day whose midnight is skipped starts later, but the days after it do not.
    ZoneId zone = origin.getZone();
    boolean byDays = unit.isDateBased() && origin.isEqual(origin.toLocalDate().atStartOfDay(zone));
    LongFunction<Instant> edge =
        number ->
            (byDays
                    ? origin.toLocalDate().plus(number * units, unit).atStartOfDay(zone)
                    : origin.plus(number * units, unit))
                .toInstant();
    return LongStream.iterate(0, number -> edge.apply(number).isBefore(end), number -> number + 1)
        .filter(number -> edge.apply(number).isBefore(edge.apply(number + 1)))
        .mapToObj(
            number -> {
              Instant from = edge.apply(number);
              Instant to = edge.apply(number + 1);
              return new Stretch(
                  from.isBefore(earliest) ? earliest : from,
                  to.isAfter(end) ? end : to,
                  !from.isBefore(earliest) && !to.isAfter(known));
            });
  }

  private ZonedDateTime floor(ZonedDateTime time) {
    LocalDate day = time.toLocalDate();
    return switch (unit) {
      case YEARS -> day.withDayOfYear(1).atStartOfDay(time.getZone());
      case MONTHS -> day.withDayOfMonth(1).atStartOfDay(time.getZone());
      default -> time.truncatedTo(unit);
    };
  }

  /** The filter is left aside, so that readings of one store have the same stretches. */
  static long firstTime(Selection events) {
    try (EventScan scan =
        events
            .with(
                Filter.of(events.store(), EventState.NONE)
                    .between(events.filter().from(), events.filter().to()))
            .scan()) {
      EventCursor cursor = scan.cursor();
      return cursor.next() ? cursor.time() : Times.NONE;
    }
  }
}
