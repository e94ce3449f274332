package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What expiry gives back, and what a store that keeps time refuses. */
class WindowTest {
  private static final Options TEN_SECONDS =
      Options.defaults().medium(Medium.FILE).window(Duration.ofSeconds(10));

  @TempDir Path path;

  private static Batch at(long second) {
    return new Batch().at(Instant.ofEpochSecond(second));
  }

  @Tag("slow")
  @Test
  void spaceFollowsTheWindowAndNotTheStream() {
    Config config = Config.of(TEN_SECONDS);
    config.machine = Stores.withoutThreads();
    config.reclaimBytes = 1;
    long[] most = new long[2];
    try (Store store = Store.open(path, config)) {
      for (int second = 0; second < 300; second++) {
        Batch batch = at(second);
        for (int i = 0; i < 1000; i++) {
          batch.add("from " + second + " " + i, "to " + second + " " + i / 2);
        }
        store.commit(batch);
        store.bufferAll();
        store.step(Store.Step.COMPACT);
        store.merge();
        most[second / 150] =
            Math.max(
                most[second / 150],
                Stores.bytes(path, "run")
                    + Stores.bytes(path, "keys")
                    + Stores.bytes(path, "arena"));
      }
      assertThat(most[1]).isLessThan(most[0] * 5 / 4);
      store.commit(new Batch().advanceClock(Instant.ofEpochSecond(1000)));
      store.snapshot(SnapshotOptions.defaults().full(true)).close();
      assertThat(Stores.bytes(path, "run") + Stores.bytes(path, "keys")).isLessThan(100_000);
    }
  }

  @Tag("slow")
  @Test
  void expiredVerticesMakeRoomForNewOnes() {
    Config config = Config.of(TEN_SECONDS.memory(16 << 20));
    config.machine = Stores.withoutThreads();
    try (Store store = Store.open(path, config)) {
      for (long first = 0; first < 800_000; first += 100_000) {
        long[] ids = LongStream.range(first, first + 100_000).toArray();
        store.commit(at(first).addAll(ids, ids));
      }
      assertThat(store.view().vertexCount()).isEqualTo(100_000);
    }
  }

  @Test
  void aVertexThatComesBackWhileItIsReclaimedKeepsItsEdge() {
    Config config = Config.of(TEN_SECONDS);
    AtomicReference<Runnable> meanwhile = new AtomicReference<>(() -> {});
    AtomicInteger indexes = new AtomicInteger();
    config.machine =
        Stores.beforeCreating(
            file -> {
              // The first run is the spill, and the second the new epoch's base.
              if (file.getFileName().toString().matches("run-.*\\.index")
                  && indexes.incrementAndGet() == 2) {
                meanwhile.get().run();
              }
            });
    try (Store store = Store.open(path, config)) {
      store.commit(
          at(0)
              .add("old", "older")
              .add("gone", "removed")
              .at(Instant.ofEpochSecond(100))
              .add("new", "newer"));
      meanwhile.set(
          () ->
              store.commit(
                  at(101).add("newest", "old").add("older", "new").removeVertex("removed")));
      store.snapshot(SnapshotOptions.defaults().full(true)).close();
      assertThat(store.version()).isEqualTo(2);
      assertThat(store.counters().renumberings.sum()).isOne();
    }
    assertThat(Maintenance.verify(path)).isEqualTo(2);
    try (VarveReader reader = VarveReader.open(path)) {
      List<String> edges = new ArrayList<>();
      reader.view().forEachEdge((source, target, _) -> edges.add(source + ">" + target));
      assertThat(edges).containsExactlyInAnyOrder("new>newer", "newest>old", "older>new");
      assertThat(reader.view().vertexCount()).isEqualTo(5);
    }
  }

  @Test
  void anEdgeThatRepeatsKeepsEachEvent() {
    try (Varve store = Varve.open(path, TEN_SECONDS.combine(Combine.COUNT))) {
      store.commit(at(0).addAll(new long[100_000], new long[100_000]));
      assertThat(store.view().eventCounts()).containsExactly(Map.entry("", 100_000L));
      assertThat(store.view().weight(Key.of(0), Key.of(0))).hasValue(100_000);
    }
  }

  @Test
  void aBatchMustFitTheStore() {
    try (Varve store = Varve.open(path.resolve("timed"), TEN_SECONDS);
        Varve plain = Varve.open(path.resolve("plain"))) {
      assertThatThrownBy(() -> store.commit(new Batch().add(1, 2)))
          .hasMessageContaining("Batch.at");
      assertThatThrownBy(
              () -> store.commit(new Batch().advanceClock(Instant.now().plus(Duration.ofDays(2)))))
          .hasMessageContaining("more than 1d ahead");
      assertThatThrownBy(
              () -> store.commit(new Batch().at(Instant.now().plusSeconds(60)).add(1, 2)))
          .hasMessageContaining("more than 1s ahead");
      assertThatThrownBy(() -> plain.commit(at(0).add(1, 2))).hasMessageContaining("keeps none");
      assertThatThrownBy(() -> plain.view().between(Instant.EPOCH, null))
          .hasMessageContaining("keeps no time");
      store.commit(at(5).add(1, 2).add(2, 3).position("file", 1));
      assertThat(store.positions()).containsOnlyKeys("file");
      try (View view = store.view()) {
        assertThat(view.timeline(2).events()).containsExactly(2L);
        assertThat(view.timeline(2).start()).isEqualTo(Instant.ofEpochSecond(5));
      }
    }
  }
}
