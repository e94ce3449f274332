package dev.varve.golden;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Event;
import dev.varve.EventQuery;
import dev.varve.Maintenance;
import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Opens the golden stores that keep time. The weights by step of format 2 become events. */
class GoldenStepsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "STEPS_.*")
  void aReaderAndABackupFindEverythingAndChangeNothing(Golden golden) throws IOException {
    Path store = golden.unpack(directory);
    byte[] manifest = Files.readAllBytes(store.resolve("manifest"));
    List<Path> files = Golden.files(store);

    assertWhole(golden, store, List.of());
    Maintenance.backup(store, directory.resolve("backup"));
    assertWhole(golden, directory.resolve("backup"), List.of());

    assertThat(store.resolve("manifest")).hasBinaryContent(manifest);
    assertThat(Golden.files(store)).isEqualTo(files);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "STEPS_.*")
  void aWriterGoesOnFromThere(Golden golden) throws IOException {
    Path path = golden.unpack(directory);
    Instant now;
    try (Varve store = Varve.open(path)) {
      now = store.clock().orElseThrow();
      assertThat(store.positions()).containsOnlyKeys("stream");
      store.commit(new Batch().at(now).add("new", "newer"));
      assertGraphOfEvents(store.view(), store.combine());
      store.snapshot().close();
    }
    assertWhole(golden, path, List.of(now + "\tnew\tnewer\t1.0"));
  }

  @Test
  void eachCountedEventWeighsOneForTheBounds() throws IOException {
    try (VarveReader reader = VarveReader.open(Golden.STEPS_COUNT.unpack(directory))) {
      View view = reader.view();
      assertThat(view.read(Reading.all().maxWeight(1)).edgeCount()).isEqualTo(view.edgeCount());
      assertThat(view.read(Reading.all().minWeight(2)).edgeCount()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "EVENTS_.*")
  void aStoreOfEventsHasEachOfThem(Golden golden) throws IOException {
    Path path = golden.unpack(directory);
    assertEvents(golden, path);
    try (Varve store = Varve.open(path)) {
      store.snapshot(SnapshotOptions.defaults().full(true)).close();
    }
    assertEvents(golden, path);
  }

  private static void assertEvents(Golden golden, Path store) throws IOException {
    Maintenance.verify(store);
    try (VarveReader reader = VarveReader.open(store)) {
      assertThat(reader.view().events(EventQuery.all()).stream().map(EventsRecipe::line))
          .isEqualTo(Files.readAllLines(golden.home().resolve(Golden.CURRENT)));
      assertThat(
              reader.openSnapshot("monday").events(EventQuery.all()).stream()
                  .map(EventsRecipe::line))
          .isEqualTo(Files.readAllLines(golden.home().resolve("at-monday.tsv")));
    }
  }

  private static void assertWhole(Golden golden, Path store, List<String> more) throws IOException {
    Maintenance.verify(store);
    try (VarveReader reader = VarveReader.open(store)) {
      Combine rule = reader.status().combine();
      assertHas(reader.view(), rule, golden.home().resolve(Golden.CURRENT), more);
      for (String name : List.of("monday", "tuesday", "wednesday")) {
        assertHas(
            reader.openSnapshot(name),
            rule,
            golden.home().resolve("at-" + name + ".tsv"),
            List.of());
      }
    }
  }

  private static void assertHas(View view, Combine rule, Path expected, List<String> more)
      throws IOException {
    List<String> lines = new ArrayList<>();
    view.forEachVertex(
        vertex ->
            lines.addAll(
                vertex.toString().startsWith("lone") ? List.of(vertex.toString()) : List.of()));
    for (Event event : view.events(EventQuery.all())) {
      List<Key> ends = edge(view, event.source(), event.target());
      lines.add(
          event.time() + "\t" + ends.getFirst() + "\t" + ends.getLast() + "\t" + event.weight());
    }
    assertThat(lines.stream().sorted().toList())
        .isEqualTo(
            Stream.concat(Files.readAllLines(expected).stream(), more.stream()).sorted().toList());
    assertGraphOfEvents(view, rule);
    view.stretches(Duration.ofDays(2), ZoneOffset.UTC)
        .forEach(days -> assertGraphOfEvents(view.between(days.from(), days.to()), rule));
  }

  /** The runs of a snapshot are the old ones, so this holds them and the new events together. */
  private static void assertGraphOfEvents(View view, Combine rule) {
    Map<List<Key>, Double> expected = new HashMap<>();
    view.forEachEvent(
        EventQuery.all(),
        event ->
            expected.merge(
                edge(view, event.source(), event.target()), event.weight(), rule::apply));
    Map<List<Key>, Double> found = new HashMap<>();
    view.forEachEdge((source, target, weight) -> found.put(edge(view, source, target), weight));
    assertThat(found).isEqualTo(expected);
  }

  private static List<Key> edge(View view, Key source, Key target) {
    return view.directed() || source.compareTo(target) <= 0
        ? List.of(source, target)
        : List.of(target, source);
  }
}
