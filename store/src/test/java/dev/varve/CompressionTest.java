package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Order;
import dev.varve.query.Engine;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.PageRank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A compressed store answers as its plain twin does. */
class CompressionTest {
  private static final SnapshotOptions FULL = SnapshotOptions.defaults().full(true);
  private static final int VERTICES = 20_000;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"true, true"})
  void everyReadEqualsThatOfAPlainStore(boolean directed, boolean weighted)
      throws InterruptedException {
    Options options = Options.defaults().medium(Medium.FILE).directed(directed).weighted(weighted);
    Random random = new Random(1);
    Path path = directory.resolve("packed");
    List<String> last;
    try (Varve plain = Varve.open(directory.resolve("plain"), options);
        Varve packed = Varve.open(path, options)) {
      commit(batch(random, 120_000, weighted), plain, packed);
      try (Snapshot before = plain.snapshot(FULL);
          Snapshot base = packed.snapshot(FULL.compress(true));
          Watch watch = packed.watch(new Bfs(0))) {
        assertThat(packed.status().bytes().get(Tier.CHUNKS))
            .isLessThan(plain.status().bytes().get(Tier.CHUNKS) * (weighted ? 8 : 6) / 10);
        assertSame(base, before);
        for (int updates : new int[] {3000, 100}) {
          commit(batch(random, updates, weighted), plain, packed);
          try (View expected = plain.view();
              View view = packed.view();
              Result current = watch.await(packed.version());
              Result cold = expected.run(new Bfs(0))) {
            assertSame(view, expected);
            assertThat(current.entries(0, VERTICES)).isEqualTo(cold.entries(0, VERTICES));
          }
          try (Snapshot expected = plain.snapshot();
              Snapshot snapshot = packed.snapshot()) {
            assertSame(snapshot, expected);
            assertThat(diff(base, snapshot)).isEqualTo(diff(before, expected)).isNotEmpty();
          }
        }
      }
      try (View view = plain.view()) {
        last = edges(view);
      }
    }
    Maintenance.verify(path);
    Maintenance.backup(path, directory.resolve("copy"));
    try (Varve copy = Varve.open(directory.resolve("copy"));
        Snapshot snapshot = copy.snapshot(FULL)) {
      assertThat(isPacked(copy)).isTrue();
      assertThat(edges(snapshot)).isEqualTo(last);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"true, false", "false, false", "false, true"})
  void everyReadEqualsThatOfAPlainStoreOfOtherShapes(boolean directed, boolean weighted)
      throws InterruptedException {
    everyReadEqualsThatOfAPlainStore(directed, weighted);
  }

  @Test
  void theStoreKeepsCompressingUntilItIsToldNotTo() {
    Random random = new Random(2);
    try (Varve store = Varve.open(directory, Options.defaults().medium(Medium.FILE))) {
      store.snapshot(SnapshotOptions.defaults().compress(true)).close();
      store.commit(batch(random, 2000, false));
    }
    try (Varve store = Varve.open(directory)) {
      store.snapshot(FULL.order(Order.IOE)).close();
      assertThat(List.of(store.status().compressed(), isPacked(store))).containsOnly(true);
      assertThat(store.status().order()).isEqualTo(Order.LOCALITY);
      store.snapshot(SnapshotOptions.defaults().compress(false)).close();
      assertThat(List.of(store.status().compressed(), isPacked(store))).containsOnly(false);
      assertThat(store.status().order()).isEqualTo(Order.IOE);
    }
  }

  @Test
  void partitionsGoWithTheirSnapshot() throws IOException {
    Random random = new Random(3);
    try (Varve store =
        Varve.open(directory, Options.defaults().medium(Medium.FILE).keepSnapshots(1))) {
      store.commit(batch(random, 5000, false));
      try (Snapshot snapshot = store.snapshot(FULL.compress(true))) {
        snapshot.run(new PageRank(1), RunOptions.defaults().engine(Engine.EXTERNAL)).close();
      }
      assertThat(directory).isDirectoryContaining("glob:**.partitions-out");
      Maintenance.verify(directory);
      store.commit(batch(random, 5, false));
      store.snapshot(FULL).close();
      assertThat(directory).isDirectoryNotContaining("glob:**.partitions-*");
    }
  }

  private static boolean isPacked(Varve store) {
    return store.status().levels().stream()
        .anyMatch(level -> level.name().equals("packed") && level.lists() > 0);
  }

  /** Vertex 0 is a hub, with lists of many segments. */
  private static Batch batch(Random random, int updates, boolean weighted) {
    Batch batch = new Batch();
    for (int i = 0; i < updates; i++) {
      int source = i % 4 == 0 ? 0 : random.nextInt(VERTICES);
      int target = i % 4 == 1 ? 0 : random.nextInt(VERTICES);
      if (i % 7 == 0) {
        batch.remove(source, target);
      } else if (i % 1000 == 99) {
        batch.removeVertex(1 + random.nextInt(VERTICES));
      } else if (weighted) {
        batch.add(source, target, random.nextInt(9));
      } else {
        batch.add(source, target);
      }
    }
    return batch;
  }

  private static void commit(Batch batch, Varve... stores) {
    Stream.of(stores).forEach(store -> store.commit(batch));
  }

  private static void assertSame(View view, View expected) {
    assertThat(edges(view)).isEqualTo(edges(expected));
    Key hub = Key.of(0);
    assertThat(view.degree(hub, Direction.IN)).isEqualTo(expected.degree(hub, Direction.IN));
    for (int other = 0; other < VERTICES; other += 97) {
      assertThat(view.weight(hub, Key.of(other))).isEqualTo(expected.weight(hub, Key.of(other)));
    }
  }

  private static List<String> edges(View view) {
    List<String> edges = new ArrayList<>();
    view.forEachEdge((source, target, weight) -> edges.add(source + " " + target + " " + weight));
    return edges;
  }

  private static Set<String> diff(Snapshot from, Snapshot to) {
    Set<String> changes = new HashSet<>();
    from.diff(
        to,
        (source, target, _) -> changes.add("-" + source + " " + target),
        (source, target, weight) -> changes.add(source + " " + target + " " + weight));
    return changes;
  }

  @Tag("slow")
  @Test
  void aRunOnTheExternalEngineOutlivesItsSnapshotsFiles() throws IOException {
    Path path = directory.resolve("dropped");
    try (Varve store = Varve.open(path)) {
      store.commit(StoreTest.path(0, 50_000));
      AtomicBoolean merged = new AtomicBoolean();
      RunOptions options =
          RunOptions.defaults()
              .engine(Engine.EXTERNAL)
              .threads(1)
              .cancelWhen(
                  () -> {
                    if (Stream.of(path.toFile().list()).anyMatch(name -> name.endsWith(".tmp"))
                        && !merged.getAndSet(true)) {
                      store.commit(new Batch().add(0, 2));
                      store.snapshot(SnapshotOptions.defaults().full(true)).close();
                    }
                    return false;
                  });
      try (Snapshot snapshot = store.snapshot();
          Result external = snapshot.run(new PageRank(1), options);
          Result inMemory = snapshot.run(new PageRank(1))) {
        assertThat(merged).isTrue();
        assertThat(external.value(7)).isEqualTo(inMemory.value(7));
      }
      assertThat(path.toFile().list())
          .noneMatch(name -> name.contains("partitions") || name.endsWith(".tmp"));
    }
  }
}
