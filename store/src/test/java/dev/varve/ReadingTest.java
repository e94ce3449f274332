package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.query.algorithms.Degree;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @TempDir Path directory;

  @Test
  void aTimelineLeavesOutTheEventsOfRemovedVertices() {
    try (Varve store = Varve.open(directory, Options.defaults().windowOfAllTime())) {
      store.commit(
          new Batch()
              .at(Instant.EPOCH)
              .add(1, 2)
              .at(Instant.ofEpochSecond(60))
              .add(2, 3)
              .add(1, 3));
      store.commit(new Batch().removeVertex(1));
      assertThat(store.view().timeline(10))
          .extracting(Timeline::start, Timeline::events)
          .containsExactly(Instant.ofEpochSecond(60), List.of(1L));
      store.commit(new Batch().removeVertex(2));
      assertThat(store.view().timeline(10).events()).isEmpty();
    }
  }

  @Test
  void stretchesBeyondNumberAreRefusedAtOnce() {
    try (Varve store = Varve.open(directory, Options.defaults().windowOfAllTime())) {
      store.commit(new Batch().at(Instant.parse("2024-01-01T00:00:00Z")).add(1, 2));
      View view = store.view().between(Instant.EPOCH, null);
      assertThatThrownBy(() -> view.stretches(Duration.ofSeconds(1), BERLIN))
          .isInstanceOf(TooLargeException.class)
          .hasMessageContaining("1704067200 such stretches");
      assertThat(view.stretches(Duration.ofHours(1), BERLIN).count()).isEqualTo(473_353);
    }
  }

  @Test
  void daysAndMonthsFollowTheCalendarOfTheZone() {
    try (Varve store = Varve.open(directory, Options.defaults().windowOfAllTime())) {
      store.commit(
          new Batch()
              .at(Instant.parse("2024-03-30T12:00:00Z"))
              .add(1, 2)
              .at(Instant.parse("2024-04-01T06:00:00Z"))
              .add(2, 3));
      View view = store.view();
      assertThat(texts(view.stretches(Duration.ofDays(1), BERLIN)))
          .containsExactly(
              "2024-03-29T23:00:00Z 2024-03-30T23:00:00Z true",
              "2024-03-30T23:00:00Z 2024-03-31T22:00:00Z true",
              "2024-03-31T22:00:00Z 2024-04-01T06:00:00.000001Z false");
      assertThat(texts(view.stretches(Period.ofMonths(1), BERLIN)))
          .containsExactly(
              "2024-02-29T23:00:00Z 2024-03-31T22:00:00Z true",
              "2024-03-31T22:00:00Z 2024-04-01T06:00:00.000001Z false");
      assertThat(
              view.between(
                      Instant.parse("2024-03-31T00:00:00Z"), Instant.parse("2024-04-03T00:00:00Z"))
                  .stretches(Duration.ofDays(1), ZoneOffset.UTC))
          .as("those that end after the clock")
          .extracting(Stretch::whole)
          .containsExactly(true, false, false);
      assertThatThrownBy(() -> view.stretches(Duration.ZERO, BERLIN))
          .isInstanceOf(BadInputException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({"America/Santiago, 2024-09-08, 4", "Pacific/Apia, 2011-12-29, 3"})
  void daysStartAtMidnightAfterOneThatHasNone(ZoneId zone, LocalDate first, int days) {
    try (Varve store = Varve.open(directory, Options.defaults().windowOfAllTime())) {
      store.commit(
          new Batch()
              .at(first.atTime(12, 0).atZone(zone).toInstant())
              .add(1, 2)
              .at(first.plusDays(3).atTime(0, 30).atZone(zone).toInstant())
              .add(1, 2));
      assertThat(
              store
                  .view()
                  .stretches(Duration.ofDays(1), zone)
                  .skip(1)
                  .map(day -> day.from().atZone(zone).toLocalTime()))
          .hasSize(days - 1)
          .containsOnly(LocalTime.MIDNIGHT);
    }
  }

  @Test
  void theEventsOfABusyEdgeAreCombinedAsTheyAreRead() {
    try (Varve store =
        Varve.open(directory, Options.defaults().windowOfAllTime().combine(Combine.SUM))) {
      Batch batch = new Batch();
      for (int i = 0; i < 600_000; i++) {
        batch.at(Instant.ofEpochSecond(i));
        var _ = i == 100_000 ? batch.remove(1, 2) : batch.add(1, 2 + i % 2);
      }
      store.commit(batch);
      store.snapshot().close();
      View range = store.view().between(Instant.EPOCH, null);
      assertThat(range.weight(Key.of(1), Key.of(3))).hasValue(300_000);
      assertThat(range.degree(Key.of(1), Direction.OUT)).isEqualTo(2);
      for (View view : List.of(range, store.view())) {
        assertThat(view.run(new Degree(Direction.IN).usingWeights()).value(2)).isEqualTo(249_999);
        assertThat(view.run(new Degree(Direction.OUT).usingWeights()).value(1)).isEqualTo(549_999);
      }
    }
  }

  @Test
  void aTotalAddsUpEdgesThatStopAtTheLargestNumber() {
    try (Varve store =
        Varve.open(directory, Options.defaults().windowOfAllTime().combine(Combine.SUM))) {
      store.commit(
          new Batch().at(Instant.EPOCH).add(1, 2, 1e308).add(1, 2, 1e308).add(1, 3, -1e308));
      assertThat(store.view().run(new Degree(Direction.OUT).usingWeights()).value(1))
          .isEqualTo(Double.MAX_VALUE - 1e308);
    }
  }

  @Test
  void withoutTimeTheBoundsApplyToTheCombinedWeights() {
    try (Varve store = Varve.open(directory, Options.defaults().combine(Combine.SUM))) {
      store.commit(new Batch().add(1, 2, 3).add(1, 3, 5).add(2, 3, 9));
      store.snapshot().close();
      store.commit(new Batch().add(1, 2, 3).add(1, 3, 5));
      View some = store.view().read(Reading.all().minWeight(6).maxWeight(9));
      assertThat(some.outNeighbors(1)).containsExactly(Key.of(2));
      assertThat(some.edgeCount()).isEqualTo(2);
      assertThat(some.run(new Degree(Direction.IN).usingWeights()).value(3)).isEqualTo(9);
      assertThatThrownBy(() -> some.read(Reading.all().kinds("card")))
          .hasMessageContaining("keeps no time");
    }
  }

  @Test
  void anArrivalStaysOneWhenItIsCopiedBesideLaterTimes() {
    Updates first = Updates.of(new Batch());
    first.atArrival(5);
    first.append(Updates.ADD_EDGE, 1, 2);
    first.at(9);
    first.append(Updates.ADD_EDGE, 2, 3);
    Updates copy = Updates.of(new Batch());
    copy.appendFrom(first, 0);
    assertThat(copy.events().latestOwn()).isEqualTo(Times.NONE);
    copy.appendFrom(first, 1);
    assertThat(copy.events().latestOwn()).isEqualTo(9);
    assertThat(copy.events().latestArrived()).isZero();
  }

  private static Stream<String> texts(Stream<Stretch> stretches) {
    return stretches.map(each -> each.from() + " " + each.to() + " " + each.whole());
  }
}
