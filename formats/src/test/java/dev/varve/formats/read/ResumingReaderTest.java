package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.TimeWindow;
import dev.varve.core.TooLargeException;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Rows;
import dev.varve.formats.read.Bookmarks.Mode;
import dev.varve.formats.read.options.ReadOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumingReaderTest {
  private static final String INGESTED = "1 2\n3 4\nada grace\n- 1 2\n";
  private static final int TO_THE_END = Integer.MAX_VALUE;

  /** What a store keeps of its commits. */
  private static final class Store {
    final Map<String, Long> positions = new HashMap<>();
    final List<String> rows = new ArrayList<>();
    final ReadOptions options;
    Instant firstKept = Instant.MIN;

    Store(Combine rule, boolean keepsTime) {
      options = new ReadOptions().store(rule, keepsTime ? TimeWindow.all() : null).weighted(true);
    }

    List<String> ingest(Path path, Mode mode) {
      return ingest(path, mode, 1000, TO_THE_END);
    }

    /** Returns the rows that were taken, before the process ended after so many commits. */
    List<String> ingest(Path path, Mode mode, int steps, int commits) {
      int before = rows.size();
      Bookmarks marks =
          new Bookmarks(Map.copyOf(positions), mode, options.repeatsCount(), firstKept, 1 << 20);
      Supplier<EdgeReader> opener = () -> EdgeReader.open(path, options);
      try (ResumingReader reader = new ResumingReader(opener.get(), path, opener, marks)) {
        boolean more = true;
        for (int i = 0; more && i < commits; i++) {
          Batch batch = new Batch();
          more = reader.read(batch, steps);
          rows.addAll(Rows.of(batch));
          positions.putAll(Updates.of(batch).positions());
          positions.values().removeIf(position -> position < 0);
        }
      }
      return List.copyOf(rows.subList(before, rows.size()));
    }
  }

  @Property(tries = 40, seed = "28")
  void eachRowCountsOnceWhateverBecomesOfItsFile(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Path directory = Files.createTempDirectory("varve-test");
    Store store = new Store(Combine.SUM, false);
    List<String> common =
        IntStream.range(0, List.of(0, 1, 3, 1100).get(random.nextInt(4)))
            .mapToObj(i -> "a " + i)
            .toList();
    Map<Path, List<String>> files = new HashMap<>();
    List<Path> names = new ArrayList<>();
    for (int round = 0; round < 8; round++) {
      List<String> rows = new ArrayList<>(common);
      Path old = names.isEmpty() || random.nextBoolean() ? null : names.removeFirst();
      if (old != null) {
        Files.delete(old);
        rows = new ArrayList<>(files.getOrDefault(old, List.of()));
        files.remove(old);
      }
      for (int i = random.nextInt(3) + (old == null ? 1 : 0); i > 0; i--) {
        rows.add("r" + round + " " + i);
      }
      Path file = directory.resolve(random.nextInt(1000) + "-" + round);
      write(file, rows, random.nextBoolean());
      files.put(file, rows);
      names.add(file);

      int steps = List.of(1, 2, 700, 5000).get(random.nextInt(4));
      store.ingest(random.nextBoolean() ? file : directory, Mode.USUAL, steps, random.nextInt(3));
      store.ingest(directory, random.nextBoolean() ? Mode.USUAL : Mode.RESUME);
      assertThat(store.rows.stream().sorted())
          .containsExactlyElementsOf(
              files.values().stream()
                  .flatMap(List::stream)
                  .map(row -> row.replace(' ', '>'))
                  .sorted()
                  .toList());
    }
    for (Path file : Stream.concat(names.stream(), Stream.of(directory)).toList()) {
      Files.delete(file);
    }
  }

  private static void write(Path file, List<String> rows, boolean packed) throws IOException {
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out = packed ? new GZIPOutputStream(plain) : plain) {
      out.write((String.join("\n", rows) + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2\n",
        "3 4\n1 2\nada grace\n- 1 2\n",
        "1 2\n4 3\nada grace\n- 1 2\n",
        "1 2\n3 4\nada gracE\n- 1 2\n",
        "1 2\n3 4\nada grace\n+ 1 2\n"
      })
  void aChangeToWhatWasIngestedIsNoticed(String changed, @TempDir Path directory) {
    Store store = new Store(Combine.LAST, false);
    store.ingest(Rows.write(directory.resolve("a"), INGESTED + "5 6\n"), Mode.USUAL, 2, 2);
    Path file = Rows.write(directory.resolve("a"), changed);
    assertThatThrownBy(() -> store.ingest(file, Mode.RESUME))
        .hasMessageContainingAll("has changed", "--resume");
  }

  @Test
  void olderCopiesOfAGrowingFileAreKnownOrRefused(@TempDir Path directory) {
    Store store = new Store(Combine.SUM, false);
    Path log = directory.resolve("log");
    Path copy = directory.resolve("copy");
    store.ingest(Rows.write(log, "1 2\n3 4\n"), Mode.USUAL, 2, 1);
    assertThat(store.ingest(Rows.write(log, "1 2\n3 4\n5 6\n7 8\n"), Mode.USUAL))
        .containsExactly("5>6", "7>8");
    assertThat(store.ingest(Rows.write(copy, "1 2\n3 4\n"), Mode.USUAL)).isEmpty();
    assertThatThrownBy(() -> store.ingest(Rows.write(copy, "1 2\n3 4\n5 6\n"), Mode.USUAL))
        .hasMessageContaining("--again");
  }

  @Test
  void aLineThatWasHalfWrittenDoesNotMakeTheFileNew(@TempDir Path directory) {
    Store store = new Store(Combine.SUM, false);
    Path log = directory.resolve("log");
    store.ingest(Rows.write(log, "1 2 5\n3 4 1"), Mode.USUAL);
    assertThatThrownBy(() -> store.ingest(Rows.write(log, "1 2 5\n3 4 15\n"), Mode.USUAL))
        .hasMessageContaining("has changed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a b %s\n", "a,b,1,%s\n", "{\"from\": \"a\", \"to\": \"b\", \"id\": %s}\n"})
  void filesDifferByWhatIsNotStoredToo(String row, @TempDir Path directory) {
    Store store = new Store(Combine.COUNT, false);
    String many = row.formatted(5).repeat(300);
    store.ingest(Rows.write(directory.resolve("a"), many + row.formatted(6)), Mode.USUAL);
    Path other = Rows.write(directory.resolve("b"), many + row.formatted(7));
    assertThat(store.ingest(other, Mode.USUAL)).hasSize(301);
    assertThat(store.ingest(Rows.write(other, many + row.formatted(7) + many), Mode.USUAL))
        .hasSize(300);
  }

  @Test
  void takingAFileAgainGoesOnAfterACrash(@TempDir Path directory) {
    Store store = new Store(Combine.SUM, false);
    Path file = Rows.write(directory.resolve("a"), "1 2\n3 4\n5 6\n");
    store.ingest(file, Mode.USUAL);
    store.ingest(file, Mode.AGAIN, 1, 1);
    assertThat(store.ingest(file, Mode.RESUME)).containsExactly("3>4", "5>6");
    store.ingest(file, Mode.AGAIN, 1, 2);
    store.ingest(file, Mode.AGAIN);
    assertThat(store.ingest(file, Mode.USUAL)).isEmpty();
    assertThat(store.positions).hasSize(1);
  }

  @Test
  void whereRepeatsDoNotCountEachCopyOfAFileAppliesInItsTurn(@TempDir Path directory) {
    Store store = new Store(Combine.LAST, false);
    Rows.write(directory.resolve("1"), "+ 1 2\n");
    Rows.write(directory.resolve("2"), "- 1 2\n");
    Rows.write(directory.resolve("3"), "+ 1 2\n");
    assertThat(store.ingest(directory, Mode.RESUME)).hasSize(3);
    store.ingest(directory, Mode.USUAL, 1, 1);
    assertThat(store.ingest(directory, Mode.RESUME)).containsExactly("-1>2", "1>2");
    assertThat(store.ingest(directory, Mode.RESUME)).isEmpty();
  }

  @Test
  void onlyBookmarksOfExpiredEventsMakeRoom(@TempDir Path directory) {
    Store store = new Store(Combine.SUM, true);
    Path old = Rows.write(directory.resolve("old"), "from,to,time\n1,2,2020-01-01\n");
    Path recent = Rows.write(directory.resolve("recent"), "from,to,time\n1,2,2024-01-01\n");
    store.ingest(directory, Mode.USUAL);
    IntStream.range(2, Bookmarks.LIMIT).forEach(i -> store.positions.put("other" + i, 1L));
    Path next = Rows.write(old, "from,to,time\n1,2,2024-01-02\n");
    assertThatThrownBy(() -> store.ingest(next, Mode.USUAL))
        .isInstanceOf(TooLargeException.class)
        .hasMessageContainingAll("64000", "--again");

    store.firstKept = Instant.parse("2023-01-01T00:00:00Z");
    assertThat(store.ingest(next, Mode.USUAL)).hasSize(1);
    assertThat(store.ingest(recent, Mode.USUAL)).isEmpty();
    assertThat(store.positions).hasSize(Bookmarks.LIMIT);
  }
}
