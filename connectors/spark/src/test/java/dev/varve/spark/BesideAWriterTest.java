package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.SnapshotOptions;
import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.NotFoundException;
import dev.varve.core.Order;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The writer holds the store's lock throughout. */
class BesideAWriterTest {
  private static final SnapshotOptions FULL = SnapshotOptions.defaults().full(true);
  private static final Map<String, String> NAMED = Map.of("snapshot", "monday");

  @TempDir Path directory;
  private Path path;
  private Varve store;

  @BeforeEach
  void open() {
    path = directory.resolve("store");
    store = Varve.open(path, Stores.SMALL);
    store.commit(Stores.band(400, 5).add(399, 7));
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aNamedSnapshotOutlastsMergesAndLaterSnapshots() {
    List<Edge> monday = Stores.publish(store, FULL.name("monday"));
    Job job = new Job(List.of(path), NAMED);

    List<Edge> read = new ArrayList<>(job.edges(0));
    store.snapshot(FULL.order(Order.NONE)).close();
    read.addAll(job.edges(1));
    moveOn();
    read.addAll(job.edges(2));
    moveOn();
    read.addAll(job.edges(3));

    assertThat(sorted(read)).isEqualTo(sorted(monday));
  }

  @Test
  void tasksStartWhileTheWriterKeepsReplacingTheirRuns() {
    List<String> monday = sorted(Stores.publish(store, FULL.name("monday")));
    var merges =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 30; i++) {
                store.snapshot(FULL.order(i % 2 == 0 ? Order.NONE : Order.DEGREE)).close();
              }
            });

    do {
      assertThat(sorted(new Job(List.of(path), NAMED).edges())).isEqualTo(monday);
    } while (!merges.isDone());
    merges.join();
  }

  @Test
  void aBackupOutlastsItsStore() throws IOException {
    List<Edge> edges = Stores.publish(store, FULL);
    store.backup(directory.resolve("backup"));
    Job job = new Job(directory.resolve("backup"));

    moveOn();
    store.close();
    Stores.delete(path);

    assertThat(sorted(job.edges())).isEqualTo(sorted(edges));
  }

  @Test
  void onTheNewestSnapshotARunningTaskFinishesAndALaterOneAdvisesAName() {
    store.snapshot().close();
    Job job = new Job(path);
    List<Edge> first = job.edges(0);
    var running = job.start(0);

    moveOn();

    assertThat(job.finish(running)).isEqualTo(first);
    assertThatThrownBy(() -> job.edges(1))
        .isInstanceOf(NotFoundException.class)
        .hasMessageContainingAll("version 1 of " + path, "name the snapshot", "--name");
  }

  @Test
  void commitsAfterTheSnapshotAreNotSeen() {
    List<Edge> edges = Stores.publish(store, FULL);
    store.commit(new Batch().add("ada", "grace").removeVertex(3));
    store.flushAll();

    assertThat(sorted(new Job(path).edges())).isEqualTo(sorted(edges));
    assertThat(new Job(List.of(path), Map.of("vertices", "true")).vertices())
        .contains("3")
        .doesNotContain("ada");
  }

  @Test
  void aNameThatGoesToAnotherVersionIsNotFollowed() {
    store.snapshot(FULL.name("monday")).close();
    Job job = new Job(List.of(path), NAMED);

    store.dropSnapshot("monday");
    store.commit(new Batch().add(1, 0));
    store.snapshot(FULL.name("monday")).close();

    assertThatThrownBy(job::edges).hasMessageContainingAll("'monday'", "was dropped");
  }

  private void moveOn() {
    store.commit(Stores.band(20, 2).removeVertex(100 + store.version()));
    store.snapshot(FULL).close();
  }
}
