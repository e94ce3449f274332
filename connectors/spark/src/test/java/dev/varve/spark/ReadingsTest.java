package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.EventQuery;
import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Reading;
import dev.varve.core.internal.Times;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.sql.sources.EqualTo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options of a reading give what the store's own reading gives. */
class ReadingsTest {
  private static final Options TIMED = Stores.SMALL.window(Duration.ofDays(10));
  private static final Instant FROM = Instant.parse("1970-01-01T05:06:07.000008Z");
  private static final Instant TO = Instant.parse("1970-01-01T09:30:00Z");

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void edgesVerticesAndEventsAgreeWithTheStore(boolean directed, boolean weighted) {
    SplittableRandom random = new SplittableRandom(3);
    try (Varve store = Varve.open(directory, TIMED.directed(directed).weighted(weighted))) {
      store.commit(events(random, 5000, weighted).addVertex(-1));
      store.snapshot().close();
      store.commit(events(random, 200, weighted).removeVertex(7));
      try (Snapshot all = store.snapshot(SnapshotOptions.defaults().name("last"))) {
        check(all, Reading.all(), Map.of());
        check(all, Reading.between(FROM, TO), Map.of("from", "" + FROM, "to", "" + TO));
        check(all, Reading.all().last(Duration.ofMinutes(90)), Map.of("from", "-1.5h"));
        check(all, Reading.all().kinds("a", "c"), Map.of("kinds", "a, c"));
        check(all, Reading.all().combine(Combine.COUNT), Map.of("combine", "count"));
        if (weighted) {
          check(
              all,
              Reading.all().to(TO).minWeight(2).maxWeight(5).combine(Combine.SUM),
              Map.of("to", "" + TO, "minWeight", "2", "maxWeight", "5", "combine", "SUM"));
        }
      }

      Job edges = job(Map.of("from", "" + FROM, "snapshot", "last"));
      Job events = job(Map.of("events", "true", "snapshot", "last"));
      List<List<String>> before = List.of(edges.rows(), events.rows());
      store.snapshot(SnapshotOptions.defaults().full(true)).close();
      assertThat(List.of(edges.rows(), events.rows())).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void boundsChooseTheEdgesOfAStoreWithoutTime(boolean directed) {
    Options options = Stores.SMALL.directed(directed).weighted(true);
    Batch batch = new Batch();
    IntStream.range(0, 500).forEach(i -> batch.add(i % 20, i, i % 7));
    Stores.write(directory, options, batch);
    List<Edge> all = Stores.write(directory, options, new Batch().remove(3, 3).add(1, 21, 3));

    assertThat(sorted(job(Map.of("minWeight", "2", "maxWeight", "3")).edges()))
        .isEqualTo(sorted(all.stream().filter(e -> e.weight() == 2 || e.weight() == 3).toList()));
    assertThat(job(Map.of("minWeight", "9", "vertices", "true")).vertices()).hasSize(500);
  }

  @Test
  void aRangeBeforeARemovalHasWhatTheWindowLacks() {
    Batch batch = new Batch().at(Instant.EPOCH).add("a", "b").at(TO).remove("a", "b");
    Stores.write(directory, TIMED, batch);

    assertThat(job(Map.of()).rows()).isEmpty();
    assertThat(job(Map.of("to", "-1ms")).rows()).containsExactly("a b");
    assertThat(job(Map.of("to", "-1ms", "vertices", "true")).rows()).hasSize(2);
    assertThat(job(Map.of("from", "-1ms", "vertices", "true")).rows()).isEmpty();
    assertThat(job(Map.of("from", "-1ms", "events", "true")).rows())
        .containsExactly("- " + Times.of(TO) + " a b");
  }

  @Test
  void partitionsAreCutByWhatTheRangeHas() {
    Batch batch = new Batch();
    IntStream.range(0, 4000).forEach(i -> batch.at(Instant.ofEpochSecond(i)).add(i, i + 1));
    Stores.write(directory, TIMED, batch);

    Job job = job(Map.of("from", "-399s"));

    assertThat(IntStream.range(0, job.tasks()).map(task -> job.edges(task).size()))
        .containsExactly(100, 100, 100, 100);
    assertThat(job(Map.of("from", "-399s", "events", "true")).tasks()).isEqualTo(4);
    assertThat(new Job(List.of(directory), Map.of("from", "-399s"), new EqualTo("src", 5L)).tasks())
        .isZero();
  }

  @Test
  void aKindNeedsToBeInOnlyOneOfTheStores() {
    List<Path> stores = List.of(directory.resolve("a"), directory.resolve("b"));
    Stores.write(stores.getFirst(), TIMED, new Batch().at(TO).add(1, 2));
    Stores.write(stores.getLast(), TIMED, new Batch().at(TO).kind("pay").add(3, 4));

    assertThat(new Job(stores, Map.of("kinds", "pay")).rows()).containsExactly("3 4");
    assertThat(new Job(stores, Map.of("events", "true")).schema.fieldNames())
        .containsExactly("op", "time", "source", "target", "kind");
  }

  private void check(Snapshot all, Reading reading, Map<String, String> options) {
    try (View view = all.read(reading)) {
      Job edges = job(options);
      assertThat(edges.schema.size()).isEqualTo(view.weighted() ? 3 : 2);
      assertThat(sorted(edges.edges())).isNotEmpty().isEqualTo(sorted(Edge.of(view)));

      List<String> vertices = new ArrayList<>();
      view.forEachVertex(key -> vertices.add(key.toString()));
      assertThat(job(with(options, "vertices")).vertices().stream().sorted().toList())
          .isEqualTo(vertices.stream().sorted().toList());

      if (reading.combine().isEmpty()) {
        assertThat(job(with(options, "events")).rows()).isEqualTo(eventRows(view));
      }
    }
  }

  private static List<String> eventRows(View view) {
    return view.events(EventQuery.all()).stream()
        .map(
            event ->
                String.join(
                        " ",
                        event.removes() ? "-" : "+",
                        "" + Times.of(event.time()),
                        event.source() + " " + event.target(),
                        event.kind().orElse("null"))
                    + (!view.weighted() ? "" : event.removes() ? " null" : " " + event.weight()))
        .toList();
  }

  private Job job(Map<String, String> options) {
    return new Job(List.of(directory), options);
  }

  private static Map<String, String> with(Map<String, String> options, String flag) {
    Map<String, String> all = new HashMap<>(options);
    all.put(flag, "true");
    return all;
  }

  /** Returns events of one day in no order, with a hub, many ties in time and some removals. */
  private static Batch events(SplittableRandom random, int count, boolean weighted) {
    Batch batch = new Batch();
    for (int i = 0; i < count; i++) {
      if (i >= count / 10) {
        batch.kind("" + "abc".charAt(random.nextInt(3)));
      }
      batch.at(Instant.ofEpochSecond(60L * random.nextInt(1440)));
      int source = random.nextBoolean() ? 0 : random.nextInt(30);
      int target = random.nextInt(1 + random.nextInt(300));
      if (i > 0 && random.nextInt(5) == 0) {
        batch.remove(source, target);
      } else if (weighted) {
        batch.add(source, target, random.nextInt(8));
      } else {
        batch.add(source, target);
      }
    }
    return batch;
  }
}
