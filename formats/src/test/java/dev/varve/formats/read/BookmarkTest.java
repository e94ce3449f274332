package dev.varve.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.internal.Updates;
import dev.varve.formats.Rows;
import dev.varve.formats.read.options.ReadOptions;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BookmarkTest {
  private static final String INGESTED = "1 2\n3 4\nada grace\n- 1 2\n";

  @TempDir Path directory;
  private final Map<String, Long> positions = new HashMap<>();

  private Path ingest(String name) {
    Path file = Rows.write(directory.resolve(name), INGESTED + "5 6\n");
    Bookmark bookmark = new Bookmark(file);
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      for (int i = 0; i < 2; i++) {
        Batch batch = new Batch();
        reader.read(batch, 2);
        bookmark.mark(batch, reader);
        positions.putAll(Updates.of(batch).positions());
      }
    }
    return file;
  }

  private List<String> resume(Path file) {
    try (EdgeReader reader = EdgeReader.open(file, new ReadOptions())) {
      new Bookmark(file).resume(reader, positions);
      return Rows.of(reader);
    }
  }

  @Test
  void readingGoesOnAfterTheLastMarkWhateverFollowsIt() {
    Path file = ingest("a");
    assertThat(resume(file)).containsExactly("5>6");
    assertThat(resume(Rows.write(file, INGESTED + "7 8\n9 9\n"))).containsExactly("7>8", "9>9");
    assertThat(resume(Rows.write(directory.resolve("b"), "1 2\n"))).containsExactly("1>2");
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
  void aChangeToWhatWasIngestedIsNoticed(String changed) {
    Path file = Rows.write(ingest("a"), changed);
    assertThatThrownBy(() -> resume(file)).hasMessageContainingAll("has changed", "--resume");
  }

  @Test
  void oldBookmarksAreForgottenOnceThereAreVeryMany() {
    Path kept = ingest("kept");
    for (int i = 0; i < 1100; i++) {
      positions.put("file:/" + i, 1L);
      positions.put("file-digest:/" + i, 1L);
    }
    positions.put("topic-0", 5L);
    Batch batch = new Batch();
    Bookmark.prune(positions.keySet(), List.of(new Bookmark(kept)), batch);
    positions.keySet().removeAll(Updates.of(batch).positions().keySet());
    assertThat(positions).hasSize(3).containsKey("topic-0");
    assertThat(resume(kept)).containsExactly("5>6");
  }
}
