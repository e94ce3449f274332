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
