package dev.varve.golden;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Maintenance;
import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Snapshot;
import dev.varve.SnapshotInfo;
import dev.varve.SnapshotOptions;
import dev.varve.Tier;
import dev.varve.TierRecord;
import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Result;
import dev.varve.query.algorithms.Spmv;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Opens the golden stores. If one of these tests fails, so would a store that a user has. */
class GoldenStoresTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "HUBS|STEPS_.*|EVENTS_.*")
  void aReaderFindsEverythingAndChangesNothing(Golden golden) throws IOException {
    Path store = unpack(golden);
    Map<Path, ByteBuffer> before = bytes();
    Content expected = golden.current();
    assertThat(Maintenance.verify(store)).isEqualTo(expected.version);
    try (VarveReader reader = VarveReader.open(store);
        View view = reader.view();
        Result sums = view.run(new Spmv())) {
      expected.assertEquals(view);
      assertSnapshots(golden, reader.snapshots(), reader::openSnapshot);
      for (Key vertex : expected.vertices()) {
        // The weights are eighths, so their sums are exact in any order.
        assertThat(sums.get(vertex).value())
            .isEqualTo(
                expected.edges(vertex, Direction.IN).values().stream().reduce(0.0, Double::sum));
      }
    }
    assertThat(bytes()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "HUBS|STEPS_.*|EVENTS_.*")
  void aWriterGoesOnFromThere(Golden golden) throws IOException {
    Path path = unpack(golden);
    Content expected = golden.current();
    try (Varve store = Varve.open(path)) {
      expected.assertEquals(store.view());
      assertThat(store.positions()).isEqualTo(expected.positions);
      assertThat(store.commit(change(store, expected))).isEqualTo(expected.version);
      expected.assertEquals(store.snapshot());
      store.snapshot(SnapshotOptions.defaults().full(true)).close();
    }
    assertWhole(golden, expected, path, Options.defaults().medium(Medium.FILE));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "HUBS|STEPS_.*|EVENTS_.*")
  void aBackupHasEverything(Golden golden) throws IOException {
    Path backup = directory.resolve("backup");
    Content expected = golden.current();
    assertThat(Maintenance.backup(unpack(golden), backup)).isEqualTo(expected.version);
    assertWhole(golden, expected, backup, Options.defaults());
  }

  @ParameterizedTest
  @EnumSource(names = {"UNCLEAN", "PMEM"})
  void theUncleanStoresHaveDataInEveryTier(Golden golden) throws IOException {
    try (VarveReader reader = VarveReader.open(unpack(golden));
        View view = reader.view()) {
      List<TierRecord> records =
          golden.current().vertices().stream()
              .flatMap(vertex -> view.tiers(vertex, Direction.OUT).stream())
              .toList();
      assertThat(records.stream().map(TierRecord::tier).distinct())
          .contains(Tier.LOG, Tier.PMEM, Tier.CHUNKS);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DIRECTED", "UNDIRECTED", "UNCLEAN", "PMEM", "SPREAD"})
  void theNewestSnapshotHasAnUpperRun(Golden golden) throws IOException {
    try (VarveReader reader = VarveReader.open(unpack(golden))) {
      assertThat(reader.snapshots().getLast().runs()).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @EnumSource
  void eachFileHasTheFormatThatItStandsFor(Golden golden) throws IOException {
    golden.unpack(directory);
    assertThat(
            bytes().values().stream()
                .filter(file -> file.limit() >= 4096)
                .map(file -> file.order(ByteOrder.LITTLE_ENDIAN).getInt(12)))
        .containsOnly(golden.format);
  }

  @Test
  void aWindowGoesOnExpiring() throws IOException {
    try (Varve store = Varve.open(unpack(Golden.WINDOW))) {
      assertThat(store.view().between(null, Golden.NOW.truncatedTo(ChronoUnit.DAYS)).edgeCount())
          .isOne();
      long edges = store.view().edgeCount();
      store.commit(new Batch().advanceClock(Golden.NOW.plus(Duration.ofDays(1))));
      assertThat(store.view().edgeCount()).isEqualTo(edges - 1);
      assertThat(store.view().contains(Key.of("expires"))).isFalse();
    }
  }

  @Test
  void aGoldenStoreIsNeverWrittenAgain() throws IOException {
    Path home = Files.createDirectory(directory.resolve("home"));
    assertThatThrownBy(() -> WriteGoldenStores.write(Golden.DIRECTED, directory, home))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(home).isEmptyDirectory();
  }

  /** Unpacks a store. One that has other directories is told where they now are. */
  private Path unpack(Golden golden) throws IOException {
    Path store = golden.unpack(directory);
    if (golden == Golden.SPREAD) {
      Options moved =
          Options.defaults()
              .pmemDirs(Golden.PMEM_DIRS.stream().map(directory::resolve).toList())
              .chunkDirs(Golden.CHUNK_DIRS.stream().map(directory::resolve).toList());
      Varve.open(store, moved).close();
    }
    return store;
  }

  /** Returns a batch that joins old keys and a new one and removes some, and applies it. */
  private static Batch change(Varve store, Content content) {
    List<Key> old = content.vertices();
    Key added = Key.of("newcomer");
    Batch batch = new Batch().position("later", 7);
    store.clock().ifPresent(now -> batch.at(now).addVertex(added));
    for (Key vertex : old.subList(old.size() - 20, old.size())) {
      for (Key target : List.copyOf(content.edges(vertex, Direction.OUT).keySet())) {
        batch.remove(vertex, target);
        content.remove(vertex, target);
      }
      batch.add(vertex, added);
      content.add(vertex, added, 1);
    }
    batch.removeVertex(old.get(old.size() / 2));
    content.removeVertex(old.get(old.size() / 2));
    content.positions.put("later", 7L);
    content.version++;
    return batch;
  }

  private static void assertWhole(Golden golden, Content expected, Path path, Options options)
      throws IOException {
    assertThat(Maintenance.verify(path)).isEqualTo(expected.version);
    try (Varve store = Varve.open(path, options)) {
      expected.assertEquals(store.view());
      assertThat(store.positions()).isEqualTo(expected.positions);
      assertSnapshots(golden, store.snapshots(), store::openSnapshot);
    }
  }

  private static void assertSnapshots(
      Golden golden, List<SnapshotInfo> listed, Function<String, Snapshot> open)
      throws IOException {
    Map<String, Content> expected = golden.snapshots();
    assertThat(listed.stream().flatMap(info -> info.name().stream()))
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
    expected.forEach(
        (name, content) -> {
          try (Snapshot snapshot = open.apply(name)) {
            content.assertEquals(snapshot);
          }
        });
  }

  private Map<Path, ByteBuffer> bytes() throws IOException {
    Map<Path, ByteBuffer> bytes = new HashMap<>();
    for (Path file : Golden.files(directory)) {
      bytes.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
    }
    return bytes;
  }
}
