package dev.varve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanningTest {
  @TempDir Path directory;
  private Path good;
  private Path other;

  @BeforeEach
  void write() {
    good = directory.resolve("good store");
    other = directory.resolve("other");
    Stores.write(good, Stores.SMALL, new Batch().add(1, 2));
  }

  @Test
  void aPathThatIsNoStoreIsRefusedAndLeftAlone() throws IOException {
    assertRefused(List.of(good, other), Map.of(), "there is no store at " + other);
    assertThat(other).doesNotExist();
    assertRefused(List.of(directory), Map.of(), directory + " is not a Varve store");
    Files.writeString(other, "1 2\n");
    assertRefused(List.of(other), Map.of(), other + " is not a Varve store");
    assertRefused(List.of(), Map.of(), "name at least one store");
    assertRefused(List.of(), Map.of("path", "hdfs:///graph"), "that all executors mount");
  }

  @Test
  void aStoreWithoutASnapshotIsRefused() {
    try (Varve store = Varve.open(other, Stores.SMALL)) {
      store.commit(new Batch().add(1, 2));
    }
    assertRefused(List.of(good, other), Map.of(), other + " has no snapshot", "varve snapshot");
  }

  @Test
  void everyStoreNeedsTheNamedSnapshot() {
    try (Varve store = Varve.open(other, Stores.SMALL)) {
      store.snapshot(SnapshotOptions.defaults().name("monday")).close();
    }
    assertRefused(
        List.of(other, good), Map.of("snapshot", "monday"), good + " has no snapshot", "'monday'");
    assertRefused(List.of(other), Map.of("snapshot", "tuesday"), "[", "monday");
    assertRefused(List.of(good), Map.of("snapshot", ""), "''");
  }

  @Test
  void storesThatDisagreeOnDirectionAreRefused() {
    Stores.write(other, Stores.SMALL.directed(false), new Batch().add(1, 2));
    assertRefused(List.of(good, other), Map.of(), good + " is directed", other + " is undirected");
  }

  @Test
  void storesThatDisagreeOnWeightsAreRefused() {
    Stores.write(other, Stores.SMALL.weighted(true), new Batch().add(1, 2, 0.5));
    assertRefused(List.of(good, other), Map.of(), other + " is weighted", good + " is unweighted");
  }

  @Test
  void aStoreThatIsNamedTwiceIsRefused() throws IOException {
    Files.createSymbolicLink(other, good);
    assertRefused(List.of(good, other), Map.of(), "named twice");
  }

  @Test
  void badOptionsAreNamed() {
    assertRefused(List.of(good), Map.of("vertices", "yes"), "vertices takes true or false");
    assertRefused(List.of(good), Map.of("numPartitions", "0"), "numPartitions takes 1 to");
    assertRefused(
        List.of(good), Map.of("numPartitions", "99999999999"), "numPartitions takes 1 to");
    assertRefused(List.of(), Map.of("paths", "a,b"), "JSON array");
  }

  @Test
  void aReadingThatAStoreCannotAnswerIsRefusedWithTheCause() {
    Batch batch = new Batch().at(Instant.parse("2024-05-31T00:00:00Z")).kind("pay").add(1, 2, 3);
    Stores.write(other, Stores.SMALL.weighted(true).window(Duration.ofDays(10)), batch);
    List<Path> timed = List.of(other);

    assertRefused(timed, Map.of("from", "24h"), "from takes a time", "-24h", "not '24h'");
    assertRefused(timed, Map.of("from", "-11d"), other.toString(), "have expired");
    assertRefused(timed, Map.of("from", "-1h", "to", "-2h"), "is empty");
    assertRefused(timed, Map.of("kinds", "pay,refund"), "'refund'", "include pay");
    assertRefused(timed, Map.of("minWeight", "NaN"), "minWeight takes a number");
    assertRefused(timed, Map.of("minWeight", "2", "maxWeight", "1"), "no weight is at least 2");
    assertRefused(timed, Map.of("combine", "mean"), "combine takes last, sum");
    assertRefused(timed, Map.of("events", "true", "combine", "sum"), "no use with events");
    assertRefused(timed, Map.of("events", "true", "bothWays", "true"), "no use with events");
    assertRefused(timed, Map.of("events", "true", "vertices", "true"), "give one");
    assertRefused(List.of(good), Map.of("maxWeight", "1"), good.toString(), "no weights");
    Map.of("to", "-1h", "kinds", "pay", "combine", "count", "events", "true")
        .forEach(
            (name, value) -> assertRefused(List.of(good), Map.of(name, value), "keeps no time"));
  }

  @Test
  void optionsThatWouldDoNothingAreRefused() {
    assertRefused(List.of(good), Map.of("snapshots", "1"), "no option snapshots", "snapshot,");
    assertRefused(List.of(good), Map.of("snapshot", "1", "versionAsOf", "2"), "give one");
    assertRefused(List.of(good), Map.of("bothWays", "true"), "directed");
    assertRefused(List.of(good), Map.of("bothWays", "true", "vertices", "true"), "for edges");
    assertThat(new Job(List.of(good), Map.of("fs.defaultFS", "file:///")).edges()).hasSize(1);
  }

  @Test
  void aClosedStoresLaterCommitsAreLeftOutOnlyOnRequest() {
    try (Varve store = Varve.open(good)) {
      store.commit(new Batch().add(2, 3));
    }
    assertRefused(List.of(good), Map.of(), "commits after", "varve snapshot " + good);
    assertThat(new Job(List.of(good), Map.of("snapshot", "1")).edges()).hasSize(1);
  }

  @Test
  void aStoreMayBeAFileUrlAndASnapshotAVersion() {
    for (String scheme : List.of("file:", "file://")) {
      assertThat(new Job(List.of(), Map.of("path", scheme + good, "snapshot", "1")).edges())
          .containsExactly(new Edge("1", "2", 1));
    }
  }

  @Test
  void theDirectoriesOfTheHotTiersNeedNotBeMounted() throws IOException {
    Path pmem = directory.resolve("pmem");
    List<Path> ssds = List.of(directory.resolve("ssd0"), directory.resolve("ssd1"));
    Stores.write(other, Stores.SMALL.pmemDirs(List.of(pmem)).chunkDirs(ssds), Stores.band(50, 5));
    Stores.delete(pmem);

    assertThat(new Job(other).edges()).hasSize(250);
  }

  @Test
  void anExecutorWithoutTheMountSaysSo() throws IOException {
    Job job = new Job(good);
    Stores.delete(good);
    assertThatThrownBy(job::edges).hasMessageContainingAll(good.toString(), "must mount it");

    Stores.write(good, Stores.SMALL, new Batch().add(3, 4));
    assertThatThrownBy(job::edges).hasMessageContaining("another store");
  }

  private static void assertRefused(
      List<Path> stores, Map<String, String> options, String... words) {
    assertThatThrownBy(() -> new Job(stores, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }
}
