package dev.varve.spark;

import static dev.varve.spark.Edge.sorted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.VarveReader;
import dev.varve.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads the golden stores, and compares with the library, whose own tests hold it to them. */
class EarlierFormatsTest {
  private static final Path GOLDEN =
      Path.of(System.getProperty("varve.root", "../.."), "store/src/test/golden");

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "format-1/undirected, monday tuesday",
    "format-1/retired, before after",
    "format-2/compressed, monday tuesday",
    "format-2/reclaimed, first-epoch tuesday",
    "format-2/window, monday tuesday",
    "format-2/steps-plain, monday tuesday wednesday",
    "format-2/steps-last, monday tuesday wednesday",
    "format-2/steps-sum, monday tuesday wednesday",
    "format-2/steps-min, monday tuesday wednesday",
    "format-2/steps-max, monday tuesday wednesday",
    "format-2/steps-count, monday tuesday wednesday"
  })
  void everyKeptSnapshotIsRead(String golden, String snapshots) throws IOException {
    Path store = unpack(golden);
    try (VarveReader reader = VarveReader.open(store)) {
      for (String name : snapshots.split(" ", -1)) {
        View view = reader.openSnapshot(name);
        check(store, view, Map.of("snapshot", name));
        if (golden.contains("steps")) {
          Instant to = view.clock().orElseThrow().truncatedTo(ChronoUnit.DAYS);
          Instant from = to.minus(Duration.ofDays(2));
          check(
              store,
              view.between(from, to),
              Map.of("snapshot", name, "from", "" + from, "to", "" + to));
        }
      }
    }
  }

  @Test
  void aJobNeedsNoHotTierAndLeavesNoFile() throws IOException {
    Path store = unpack("format-2/steps-sum");
    Map<String, String> options = Map.of("snapshot", "monday", "from", "-1d");
    List<String> rows = new Job(List.of(store), options).rows();
    for (Path file : files(store)) {
      if (file.getFileName().toString().matches("(log|arena)-.*")) {
        Files.delete(file);
      }
    }
    List<Path> before = files(store);
    Path temporary = Files.createDirectory(directory.resolve("tmp"));
    String usual = System.setProperty("java.io.tmpdir", temporary.toString());
    try {
      Job job = new Job(List.of(store), options);
      try (var _ = job.start(0)) {
        assertThat(temporary).isEmptyDirectory();
      }
      assertThat(job.rows()).isNotEmpty().isEqualTo(rows);
    } finally {
      System.setProperty("java.io.tmpdir", usual);
    }
    assertThat(files(store)).isEqualTo(before);
  }

  @Test
  void aJobOutlivesTheUpgradeOfItsStore() throws IOException {
    Path store = unpack("format-2/steps-count");
    Job job = new Job(List.of(store), Map.of("snapshot", "tuesday", "from", "-2d"));
    List<String> before = job.rows();

    Varve.open(store).close();

    assertThat(job.rows()).isNotEmpty().isEqualTo(before);
  }

  private static void check(Path store, View view, Map<String, String> options) {
    Map<String, String> all = new HashMap<>(options);
    all.put("numPartitions", "2");
    assertThat(sorted(new Job(List.of(store), all).edges()))
        .isNotEmpty()
        .isEqualTo(sorted(Edge.of(view)));
    List<String> vertices = new ArrayList<>();
    view.forEachVertex(key -> vertices.add(key.toString()));
    all.put("vertices", "true");
    assertThat(new Job(List.of(store), all).vertices().stream().sorted().toList())
        .isEqualTo(vertices.stream().sorted().toList());
  }

  private Path unpack(String golden) throws IOException {
    Path archive = GOLDEN.resolve(golden).resolve("store.zip");
    try (var zip = new ZipInputStream(Files.newInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = directory.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
    return directory.resolve("store");
  }

  private static List<Path> files(Path directory) throws IOException {
    try (Stream<Path> all = Files.list(directory)) {
      return all.sorted().toList();
    }
  }
}
