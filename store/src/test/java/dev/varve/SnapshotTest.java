package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.Key;
import dev.varve.core.NotFoundException;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
  private static final Options FILE = Options.defaults().medium(Medium.FILE);
  private static final SnapshotOptions UNNAMED = SnapshotOptions.defaults();

  @TempDir Path path;

  @Test
  void aSmallChangeWritesASmallRunAndTheStackStaysShort() {
    try (Store store = Store.open(path, Config.of(FILE))) {
      store.commit(StoreTest.path(0, 100_000));
      store.snapshot().close();
      long full = store.counters().chunkBytes.sum();
      store.commit(new Batch().add(5, 50));
      store.snapshot().close();
      assertThat(store.counters().chunkBytes.sum() - full).isLessThan(full / 50);

      for (int i = 0; i < 40; i++) {
        store.commit(new Batch().add(i, -i - 1));
        store.snapshot().close();
      }
    }
    try (VarveReader reader = VarveReader.open(path)) {
      assertThat(reader.status().runs()).isBetween(2, 7);
      assertThat(reader.openSnapshot().edgeCount()).isEqualTo(100_041);
    }
  }

  @Test
  void removedEdgesAndDroppedSnapshotsGiveTheirSpaceBack() {
    try (Varve store = Varve.open(path, FILE)) {
      store.commit(StoreTest.path(0, 50_000));
      store.snapshot(UNNAMED.name("full")).close();
      Batch removal = new Batch();
      for (int vertex = 10; vertex <= 50_000; vertex++) {
        removal.removeVertex(vertex);
      }
      store.commit(removal);
      store.snapshot().close();
      store.merge();
    }
    long whileNamed = Stores.bytes(path, "run");
    try (Varve store = Varve.open(path)) {
      Snapshot open = store.openSnapshot("full");
      store.dropSnapshot("full");
      assertThat(open.outNeighbors(49_999)).containsExactly(Key.of(50_000));
    }
    assertThat(Stores.bytes(path, "run")).isLessThan(whileNamed / 5);
  }

  @Test
  void theRetentionRuleKeepsTheNewestAndTheNamed() {
    try (Varve store = Varve.open(path, FILE.keepSnapshots(3))) {
      for (int i = 1; i <= 6; i++) {
        store.commit(new Batch().add(0, i));
        store.snapshot(i == 2 ? UNNAMED.name("second") : UNNAMED).close();
      }

      assertThat(store.snapshots())
          .extracting(SnapshotInfo::version)
          .containsExactly(2L, 4L, 5L, 6L);
      assertThat(store.openSnapshot("4").edgeCount()).isEqualTo(4);
      assertThat(store.openSnapshot("second").edgeCount()).isEqualTo(2);
      assertThatThrownBy(() -> store.openSnapshot("3"))
          .isInstanceOf(NotFoundException.class)
          .hasMessageContaining("6, 5, 4, second");
      assertThatThrownBy(() -> store.dropSnapshot("third")).isInstanceOf(NotFoundException.class);
      assertThatThrownBy(() -> store.snapshot(UNNAMED.name("second")))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("already");
      assertThatThrownBy(() -> UNNAMED.name("12")).hasMessageContaining("taken for a version");
    }
  }

  @Test
  void aDiffIsByKeyAlsoForAVertexThatWasRemovedAndNamedAgain() {
    try (Varve store = Varve.open(path, FILE.weighted(true))) {
      store.commit(new Batch().add("a", "b", 1).add("a", "c", 1).add("b", "c", 1));
      Snapshot old = store.snapshot();
      store.commit(new Batch().removeVertex("a").add("a", "b", 1).add("b", "c", 2));
      List<String> changes = new ArrayList<>();

      old.diff(
          store.snapshot(),
          (s, t, w) -> changes.add("-" + s + t),
          (s, t, w) -> changes.add("+" + s + t + w));

      assertThat(changes).containsExactlyInAnyOrder("-ac", "+bc2.0");
    }
  }

  @Test
  void aReaderBesideTheWriterSeesEveryCommitAndSurvivesItsMerges() {
    try (Varve store = Varve.open(path, FILE);
        VarveReader reader = VarveReader.open(path)) {
      store.commit(StoreTest.path(0, 5000));
      assertThat(reader.view().vertexCount()).isEqualTo(5001);
      store.snapshot().close();
      store.commit(new Batch().remove(0, 1));
      View seen = reader.view();
      View snapshot = reader.openSnapshot();
      List<Path> files = Stores.files(path, "run");

      store.snapshot(UNNAMED.full(true)).close();

      assertThat(files).noneMatch(Files::exists);
      assertThat(reader.writerActive()).isTrue();
      assertThat(Model.edgesOf(seen)).hasSize(4999);
      assertThat(Model.edgesOf(snapshot)).hasSize(5000);
    }
  }

  @Test
  void aReaderKeepsUpWithAWriterThatReusesItsLogAndArenas() throws InterruptedException {
    try (Store store = Stores.openTiny(path, FILE);
        VarveReader reader = VarveReader.open(path)) {
      Thread writer =
          Thread.ofPlatform()
              .start(
                  () ->
                      IntStream.range(0, 300)
                          .forEach(i -> store.commit(StoreTest.path(20 * i, 20 * i + 20))));
      do {
        long acknowledged = store.version();
        try (View view = reader.view()) {
          assertThat(view.version()).isGreaterThanOrEqualTo(acknowledged);
          assertThat(Model.edgesOf(view)).hasSize(20 * (int) view.version());
        }
      } while (writer.isAlive());
      writer.join();
    }
  }

  @Test
  void besideAWriterThatKeepsCommitsInMemoryAReaderNeedsASnapshot() {
    try (Varve store = Varve.open(path, Options.defaults().medium(Medium.MEMORY));
        VarveReader reader = VarveReader.open(path)) {
      store.commit(new Batch().add(1, 2));
      assertThatThrownBy(reader::view).hasMessageContaining("no snapshot");
      store.snapshot().close();
      assertThat(reader.view().edgeCount()).isOne();
    }
  }

  @Test
  void aReaderOfAnIdleStoreKeepsItsHotTiersWhenAWriterRecyclesThem() {
    try (Store store = Stores.openTiny(path, FILE)) {
      store.commit(StoreTest.path(0, 60));
    }
    try (VarveReader reader = VarveReader.open(path)) {
      View seen = reader.view();
      try (Store store = Stores.openTiny(path, FILE)) {
        for (int i = 0; i < 4; i++) {
          store.commit(StoreTest.path(-60 * i - 60, -60 * i));
          store.compact();
        }
      }
      assertThat(Model.edgesOf(seen)).hasSize(60).containsKey(List.of(Key.of(0), Key.of(1)));
    }
  }

  @Test
  void chunksAreSpreadOverTheDirectoriesAndAMissingOneIsNamed(@TempDir Path ssds)
      throws IOException {
    List<Path> directories = List.of(ssds.resolve("a"), ssds.resolve("b"));
    try (Varve store = Varve.open(path, FILE.chunkDirs(directories))) {
      Batch batch = new Batch();
      for (int i = 0; i < 100; i++) {
        batch.add(i / 10, i % 10);
      }
      store.commit(batch);
      store.snapshot().close();
    }
    assertThat(directories)
        .allSatisfy(directory -> assertThat(Stores.files(directory, "run")).isNotEmpty());

    Files.move(ssds.resolve("b"), ssds.resolve("moved"));

    assertThatThrownBy(() -> Varve.open(path)).hasMessageContaining(ssds.resolve("b").toString());
    assertThatThrownBy(() -> VarveReader.open(path))
        .hasMessageContaining(ssds.resolve("b").toString());
    try (Varve store =
        Varve.open(path, FILE.chunkDirs(List.of(ssds.resolve("a"), ssds.resolve("moved"))))) {
      assertThat(store.view().inNeighbors(3)).hasSize(10);
    }
  }
}
