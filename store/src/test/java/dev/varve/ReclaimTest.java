package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.TooLargeException;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Components;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What removed vertices took comes back, and all that is open or kept keeps its meaning. */
@Timeout(180)
class ReclaimTest {
  private static final Options FILE = Options.defaults().medium(Medium.FILE);
  private static final SnapshotOptions FULL = SnapshotOptions.defaults().full(true);

  @TempDir Path directory;

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"FILE, false", "FILE, true", "MEMORY, true"})
  void moreKeysComeAndGoThanTheBudgetHasRoomFor(Medium medium, boolean threads) {
    Config config =
        Config.of(FILE.medium(medium).memory(medium == Medium.FILE ? 16 << 20 : 32 << 20));
    config.machine = threads ? null : Stores.withoutThreads();
    try (Store store = Store.open(directory, config)) {
      for (long first = 0; first < 1_000_000; first += 10_000) {
        store.commit(star(first, 10_000));
      }
      store.snapshot(FULL).close();

      assertThat(Stores.bytes(directory, "")).isLessThan(1 << 20);
      store.commit(new Batch().add(990_000, -1));
    }
    try (VarveReader reader = VarveReader.open(directory);
        View view = reader.view()) {
      assertThat(view.vertexCount()).isEqualTo(10_001);
      assertThat(view.degree(Key.of(990_000), Direction.IN)).isEqualTo(10_000);
      assertThat(view.outNeighbors(990_000)).containsExactly(Key.of(990_000), Key.of(-1));
    }
    assertThat(Maintenance.verify(directory)).isEqualTo(101);
  }

  @Tag("slow")
  @Test
  void theLimitIsOnLiveVertices() {
    int most = (16 << 20) / 56;
    try (Varve store = Varve.open(directory, FILE.memory(16 << 20))) {
      store.commit(star(0, most));
      assertThatThrownBy(() -> store.commit(new Batch().addVertex(-1)))
          .isInstanceOf(TooLargeException.class)
          .hasMessageContaining(most + 1 + " vertices");

      store.commit(star(most, most));
      store.commit(star(2L * most, most));
      store.commit(new Batch().removeVertex(2L * most + 1));
      store.commit(new Batch().addVertex(-1));

      try (View view = store.view()) {
        assertThat(view.vertexCount()).isEqualTo(most);
        assertThat(view.edgeCount()).isEqualTo(most - 1);
      }
    }
  }

  @Test
  void theLimitOnTextIsOnLiveKeys() {
    Config config = Config.of(FILE);
    config.maxKeyText = 100_000;
    try (Store store = Store.open(directory, config)) {
      for (int i = 0; i < 20; i++) {
        store.commit(
            new Batch()
                .removeVertex("x".repeat(30_000) + (i - 1))
                .add("x".repeat(30_000) + i, "hub"));
      }
      try (View view = store.view()) {
        assertThat(view.inNeighbors("hub")).containsExactly(Key.of("x".repeat(30_000) + 19));
      }
    }
  }

  @Test
  void viewsResultsSnapshotsDiffsAndBackupsKeepTheirMeaning() throws IOException {
    Path home = directory.resolve("store");
    Path backup = directory.resolve("backup");
    try (Varve store = Varve.open(home, FILE)) {
      Batch many = new Batch().add("gone", "z").add("z", "b").add("b", "a");
      IntStream.range(0, 100_000).forEach(i -> many.addVertex("filler " + i));
      store.commit(many);
      store.snapshot(SnapshotOptions.defaults().name("first")).close();
      store.commit(new Batch().add("a", "z"));
      View held = store.view();
      Result before = held.run(new Components());

      for (int epoch = 0; epoch < 3; epoch++) {
        store.commit(
            new Batch()
                .removeVertex("gone")
                .removeVertex("filler " + epoch)
                .add("new", "filler 9"));
        store.snapshot(FULL).close();
      }
      store.backup(backup);

      assertThat(held.inNeighbors("z")).containsExactly(Key.of("gone"), Key.of("a"));
      assertThat(held.contains(Key.of("filler 0"))).isTrue();
      held.close();
      assertThat(before.get(Key.of("a")).label()).isEqualTo(Key.of("gone"));
      try (View view = store.view();
          Result after = view.run(new Components(), RunOptions.defaults().startFrom(before))) {
        assertThat(after.get(Key.of("a")).label()).isEqualTo(Key.of("z"));
        assertThat(after.get(Key.of("new")).label()).isEqualTo(Key.of("filler 9"));
      }
      before.close();
    }
    for (Path each : List.of(home, backup)) {
      assertThat(Maintenance.verify(each)).isEqualTo(5);
      try (VarveReader reader = VarveReader.open(each);
          Snapshot first = reader.openSnapshot("first");
          Snapshot last = reader.openSnapshot()) {
        List<String> changes = new ArrayList<>();
        first.diff(
            last,
            (from, to, _) -> changes.add("-" + from + ">" + to),
            (from, to, _) -> changes.add("+" + from + ">" + to));
        assertThat(changes).containsExactlyInAnyOrder("-gone>z", "+a>z", "+new>filler 9");
      }
    }
    try (Varve store = Varve.open(home)) {
      assertThat(Stores.files(home, "keys-"))
          .filteredOn(file -> file.toString().endsWith(".text"))
          .hasSize(2);
      store.dropSnapshot("first");
    }
    for (Path file : Stores.files(home, "")) {
      assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains("gone"))
          .as("%s", file)
          .isFalse();
    }
  }

  @Test
  void whatIsCommittedDuringTheCopyIsInTheNewEpoch() {
    Store[] store = {null};
    AtomicInteger rounds = new AtomicInteger();
    Config config = Config.of(FILE);
    config.machine =
        Stores.beforeCreating(
            file -> {
              boolean copying =
                  StackWalker.getInstance()
                      .walk(
                          frames -> frames.anyMatch(frame -> frame.getMethodName().equals("base")));
              if (copying && file.toString().endsWith(".index") && rounds.getAndIncrement() == 0) {
                store[0].commit(new Batch().removeVertex(2).add(1, 4).add(2, 3).removeVertex(5));
                store[0].commit(star(1_000_000, 200_000));
              }
            });
    try (Store opened = Store.open(directory, config)) {
      store[0] = opened;
      opened.commit(new Batch().add(1, 2).add(2, 4).add(3, 4).add(5, 4).removeVertex(1));

      try (Snapshot snapshot = opened.snapshot(FULL);
          View view = opened.view()) {
        assertThat(snapshot.version()).isEqualTo(1);
        assertThat(snapshot.inNeighbors(4)).containsExactly(Key.of(2), Key.of(3), Key.of(5));
        assertThat(view.inNeighbors(4)).containsExactly(Key.of(3), Key.of(1));
        assertThat(view.outNeighbors(2)).containsExactly(Key.of(3));
        assertThat(view.edgeCount()).isEqualTo(200_003);
      }
      assertThat(opened.counters().renumberings.sum()).isPositive();
    }
    assertThat(Maintenance.verify(directory)).isEqualTo(3);
  }

  @Tag("slow")
  @Test
  void writersReadersAndBackupsGoOnThroughManyEpochs() throws Exception {
    Config config = Config.of(FILE.logSize(256 << 10));
    config.reclaimBytes = 1;
    config.maxIds = 3000;
    Path home = directory.resolve("store");
    try (Store store = Store.open(home, config);
        ExecutorService threads = Executors.newCachedThreadPool()) {
      AtomicBoolean done = new AtomicBoolean();
      List<Future<?>> all = new ArrayList<>();
      for (long writer = 1; writer <= 3; writer++) {
        long base = writer << 32;
        store.commit(star(base, 100));
        all.add(
            threads.submit(
                () -> {
                  for (long first = base + 100; !done.get(); first += 100) {
                    store.commit(star(first, 100));
                  }
                }));
      }
      all.add(
          threads.submit(
              () -> {
                while (!done.get()) {
                  try (View view = store.view()) {
                    requireStars(view);
                  }
                  store.forEachLoggedEdge(
                      edge ->
                          assertThat(edge.target().toString())
                              .isEqualTo(hub(edge.source()).toString()));
                }
              }));
      try {
        while (store.counters().renumberings.sum() < 40 && all.stream().noneMatch(Future::isDone)) {
          store.snapshot(FULL).close();
          Maintenance.backup(home, directory.resolve("backup"));
          try (VarveReader reader = VarveReader.open(directory.resolve("backup"));
              View view = reader.view()) {
            requireStars(view);
          }
        }
      } finally {
        done.set(true);
      }
      for (Future<?> each : all) {
        each.get();
      }
    }
  }

  private static void requireStars(View view) {
    assertThat(List.of(view.vertexCount(), view.edgeCount())).containsOnly(300L);
    view.forEachEdge((source, target, _) -> assertThat(target).isEqualTo(hub(source)));
  }

  private static Key hub(Key vertex) {
    long number = ((Key.Int) vertex).value();
    return Key.of(number - (number & 0xffff_ffffL) % 100);
  }

  /** Joins so many vertices to the first of them, and removes as many before. */
  private static Batch star(long first, int size) {
    Batch batch = new Batch();
    for (long key = first; key < first + size; key++) {
      batch.add(key, first).removeVertex(key - size);
    }
    return batch;
  }
}
