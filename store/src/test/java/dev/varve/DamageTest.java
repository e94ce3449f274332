package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.DamageException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.platform.file.FileHeader;
import dev.varve.store.Config;
import dev.varve.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Flipped bits and cut or missing files, in a store that was not closed and has data in every tier.
 */
class DamageTest {
  private static final int PAGE = 4096;
  private static final Model MODEL = new Model(true, true);
  private static final List<Map<List<Key>, Double>> EDGES_BY_VERSION = new ArrayList<>();

  @TempDir static Path original;
  @TempDir Path directory;
  private int copies;

  @BeforeAll
  static void crashAStore(@TempDir Path live) throws IOException {
    Random random = new Random(1);
    Config config = Config.of(Options.defaults().medium(Medium.FILE).weighted(true));
    config.shardsPerDirection = 8;
    config.machine = Stores.withoutThreads(); // So that no file changes while it is copied.
    EDGES_BY_VERSION.add(Map.of());
    try (Store store = Store.open(live, config)) {
      List<Runnable> stages =
          List.of(
              () -> store.snapshot().close(),
              () -> store.snapshot().close(),
              store::compact,
              store::flushAll,
              () -> {},
              () -> {});
      for (Runnable stage : stages) {
        store.commit(MODEL.change(random, store.version() == 0 ? 5000 : 300, 20_000));
        EDGES_BY_VERSION.add(Map.copyOf(MODEL.edges));
        stage.run();
      }
      // Damage to the very last commit of a crashed store cannot be told from a torn write.
      store.commit(new Batch());
      MODEL.version++;
      EDGES_BY_VERSION.add(Map.copyOf(MODEL.edges));
      Stores.image(live, original);
    }
    assertThat(Stores.files(original, "keys")).anyMatch(file -> file.toString().endsWith(".index"));
  }

  @Test
  void aFlippedBitInAnyFileGivesTheRightAnswerOrItsPlace() throws IOException {
    Random random = new Random(2);
    for (Path file : Stores.files(original, "")) {
      byte[] whole = Files.readAllBytes(file);
      int used = whole.length;
      while (whole[used - 1] == 0) {
        used--;
      }
      for (int at : new int[] {random.nextInt(40), random.nextInt(used)}) {
        Path store = copy();
        Path damaged = flip(store.resolve(file.getFileName()), at);
        boolean reported = isReported(() -> Maintenance.verify(store), damaged);
        assertThat(reported || isSpare(file, at))
            .as("verify notices byte %d of %s", at, file)
            .isTrue();
        isReported(() -> assertThat(edges(store)).isEqualTo(MODEL.edges), damaged);
      }
    }
  }

  @Test
  void aCutOrMissingFileGivesTheRightAnswerOrItsName() throws IOException {
    for (Path file : Stores.files(original, "")) {
      Path store = copy();
      Path damaged = store.resolve(file.getFileName());
      Files.write(
          damaged, Arrays.copyOf(Files.readAllBytes(damaged), (int) Files.size(damaged) / 2));
      assertRightOrReported(store, damaged);
      Files.delete(damaged);
      assertRightOrReported(store, damaged);
    }
  }

  @Test
  void damageInsideTheLogIsNoTornTailAndRepairStopsBeforeIt() throws IOException {
    Path store = copy();
    Path log = damageLog(store);

    assertThatThrownBy(() -> Varve.open(store))
        .isInstanceOf(DamageException.class)
        .hasMessageContaining(log.toString())
        .hasMessageContaining("was durable");
    RepairReport report = Maintenance.repair(store, directory.resolve("repaired"));

    assertThat(report.version()).isEqualTo(4);
    assertThat(report.losses())
        .anyMatch(loss -> loss.contains("commits after version " + report.version()));
    assertThat(edges(directory.resolve("repaired")))
        .isEqualTo(EDGES_BY_VERSION.get((int) report.version()));
  }

  @Test
  void repairRebuildsDamagedListsFromTheirOtherEndsAndTheManifestFromItsCopy() throws IOException {
    for (String prefix : List.of("arena", "run", "manifest")) {
      Path store = copy();
      flip(
          Stores.files(store, prefix).stream()
              .filter(file -> file.toString().endsWith(".0") || prefix.equals("manifest"))
              .filter(DamageTest::isInUse)
              .findFirst()
              .orElseThrow(),
          PAGE + 20);

      RepairReport report = Maintenance.repair(store, directory.resolve(prefix));

      assertThat(report.damage()).as(prefix).isNotEmpty();
      assertThat(report.losses()).isEmpty();
      assertThat(edges(directory.resolve(prefix))).isEqualTo(MODEL.edges);
    }
  }

  @Tag("slow")
  @Test
  void repairWithoutAWholeFileInventsNothingAndAdmitsWhatItLacks() throws IOException {
    for (Path file : Stores.files(original, "")) {
      if (file.getFileName().toString().matches("(run|arena|log).*(\\.0|index)")) {
        Path store = copy();
        Files.delete(store.resolve(file.getFileName()));
        Path repaired = directory.resolve("repaired" + copies);

        RepairReport report = Maintenance.repair(store, repaired);

        Map<List<Key>, Double> saved = edges(repaired);
        assertThat(
                EDGES_BY_VERSION
                    .get((int) report.version())
                    .entrySet()
                    .containsAll(saved.entrySet()))
            .isTrue();
        assertThat(report.losses().isEmpty()).as("%s", report).isEqualTo(saved.equals(MODEL.edges));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"run, 1234", "arena, 3456"})
  void repairKeepsTheEventsThatDamageHasLeftAndAdmitsTheRest(String prefix, int weight)
      throws IOException {
    Path store = directory.resolve("store");
    Config config =
        Config.of(Options.defaults().medium(Medium.FILE).windowOfAllTime().weighted(true));
    try (Store live = Store.open(store, config)) {
      for (int part = 0; part < 2; part++) {
        live.compact();
        Batch batch = new Batch();
        for (int i = 2000 * part; i < 2000 * (part + 1); i++) {
          batch.at(Instant.ofEpochSecond(i)).kind("k" + i % 3).add(i % 7, i % 11, i + 0.1);
        }
        live.commit(batch);
      }
    }
    List<Event> all = events(store);
    Path file = damageWeight(store, prefix, weight + 0.1);

    RepairReport report = Maintenance.repair(store, directory.resolve("repaired"));

    List<Event> saved = events(directory.resolve("repaired"));
    assertThat(report.damage()).anyMatch(found -> found.contains(file.toString()));
    assertThat(report.losses()).isNotEmpty();
    assertThat(saved).hasSizeBetween(2000, all.size() - 1);
    assertThat(all).containsSubsequence(saved);
  }

  private static Path damageWeight(Path store, String prefix, double weight) throws IOException {
    for (Path file : Stores.files(store, prefix)) {
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
      for (int at = 0; at + Double.BYTES <= bytes.capacity(); at++) {
        if (bytes.getDouble(at) == weight) {
          return flip(file, at);
        }
      }
    }
    throw new AssertionError("no file has the weight " + weight);
  }

  private static List<Event> events(Path store) {
    List<Event> events = new ArrayList<>();
    try (VarveReader reader = VarveReader.open(store)) {
      reader.view().forEachEvent(EventQuery.all(), events::add);
    }
    return events;
  }

  @Test
  void aReaderOfACrashedStoreAnswersAlikeFromOneShardAndFromAll() throws IOException {
    Path store = copy();
    Key hub = Key.of(4);
    try (VarveReader reader = VarveReader.open(store)) {
      View view = reader.view();
      List<List<Key>> first = List.of(view.outNeighbors(4), view.inNeighbors(4));
      // A writer that recovers the store and deletes all those files takes nothing from the reader.
      try (Varve writer = Varve.open(store, Options.defaults().medium(Medium.FILE))) {
        writer.commit(new Batch().removeVertex(hub));
        writer.snapshot().close();
      }

      MODEL.assertEquals(view);
      assertThat(first)
          .noneMatch(List::isEmpty)
          .containsExactly(view.outNeighbors(4), view.inNeighbors(4));
    }
  }

  @Test
  void repairReportsDamageToWhatItDoesNotNeed() throws IOException {
    Path store = copy();
    Path index =
        flip(
            Stores.files(store, "keys").stream()
                .filter(file -> file.toString().endsWith(".index"))
                .findFirst()
                .orElseThrow(),
            PAGE);

    RepairReport report = Maintenance.repair(store, directory.resolve("repaired"));

    assertThat(report.damage()).singleElement().asString().contains(index.toString());
    assertThat(report.losses()).isEmpty();
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    Path store = copy();
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(store.resolve("manifest")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(12, FileHeader.FORMAT + 1);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.slice(12, PAGE - 12));
    byte[] newer = new byte[bytes.capacity()];
    bytes.putInt(8, (int) checksum.getValue()).get(0, newer);
    Files.write(store.resolve("manifest"), newer);

    assertThatThrownBy(() -> Varve.open(store))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("has format " + (FileHeader.FORMAT + 1));
  }

  /** The log and the arenas also have space that is dead, or not yet used. */
  private static boolean isSpare(Path file, int at) {
    String name = file.getFileName().toString();
    return name.startsWith("arena")
        || (name.startsWith("log") && (at >= PAGE || !name.endsWith(".0")));
  }

  private static boolean isInUse(Path file) {
    try {
      byte[] whole = Files.readAllBytes(file);
      flip(file, PAGE + 20);
      boolean reported = isReported(() -> Maintenance.verify(file.getParent()), file);
      Files.write(file, whole);
      return reported;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Flips a bit in the version of the first frame after the checkpoint. */
  private static Path damageLog(Path store) throws IOException {
    for (Path file : Stores.files(store, "log")) {
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
      for (int at = PAGE + 8; at < bytes.capacity(); at += PAGE) {
        if (bytes.getLong(at) == 5) {
          return flip(file, at);
        }
      }
    }
    throw new AssertionError("commit 5 is not in the log");
  }

  private static void assertRightOrReported(Path store, Path damaged) {
    boolean reported = isReported(() -> Maintenance.verify(store), damaged);
    assertThat(reported || isSpare(damaged, 0)).as("verify notices %s", damaged).isTrue();
    isReported(() -> assertThat(edges(store)).isEqualTo(MODEL.edges), damaged);
  }

  private static boolean isReported(Runnable read, Path damaged) {
    try {
      read.run();
      return false;
    } catch (DamageException e) {
      // A frame that spans two extents is reported where it starts.
      String name = damaged.toString();
      assertThat(e.file().toString())
          .startsWith(name.contains("log-") ? name.substring(0, name.lastIndexOf('.')) : name);
      return true;
    }
  }

  /** Reads the edges by their out-lists, and checks the in-lists against them. */
  private static Map<List<Key>, Double> edges(Path store) {
    try (VarveReader reader = VarveReader.open(store)) {
      View view = reader.view();
      Map<List<Key>, Double> edges = Model.edgesOf(view);
      Map<List<Key>, Double> incoming = new HashMap<>();
      view.forEachVertex(
          vertex ->
              view.forEachNeighbor(
                  vertex,
                  Direction.IN,
                  source -> incoming.put(List.of(source.key(), vertex), source.weight())));
      assertThat(incoming.equals(edges)).isTrue();
      return edges;
    }
  }

  private Path copy() throws IOException {
    return Stores.image(original, directory.resolve("copy" + copies++));
  }

  private static Path flip(Path file, int at) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[at] ^= 4;
    return Files.write(file, bytes);
  }
}
