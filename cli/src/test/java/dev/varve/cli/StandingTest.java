package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Results that stay current, through the command. */
@Timeout(180)
class StandingTest {
  @TempDir Path directory;

  private Path store() {
    return directory.resolve("store");
  }

  private Cli.Outcome ingest(String rows, Object... options) throws IOException {
    Path file = Files.writeString(directory.resolve("rows.txt"), rows.replace('~', '\n'));
    return Cli.run("ingest", store(), file, "--every", "commit", Cli.words(options));
  }

  @Test
  void changesStartWithTheStoreAsItWasOpened() throws IOException {
    Cli.run("ingest", store(), Files.writeString(directory.resolve("first.txt"), "a b\nb c")).ok();
    Path stats = directory.resolve("stats.json");
    Cli.Outcome outcome =
        ingest(
            "+ a c~+ a c~- a b~+ c d",
            "--batch",
            1,
            "--changes",
            "--run",
            "bfs",
            "--source",
            "a",
            "--stats",
            stats);
    assertThat(outcome.out()).startsWith("version\tvertex\tvalue\n");
    assertThat(outcome.rows())
        .containsExactly("1 a 0", "1 b 1", "1 c 2", "2 c 1", "4 b inf", "5 d 2");
    assertThat((List<?>) Cli.json(Files.readString(stats)).get("roundSeconds")).hasSize(4);
    assertThat(Cli.run("snapshots", store()).rows()).isEmpty();
  }

  @Test
  void eachCommitPrintsItsTableWithoutChanges() throws IOException {
    assertThat(ingest("a b~c b~c a~c d", "--batch", 2, "--run", "degree", "--top", 1).ok().out())
        .isEqualTo("vertex\tvalue\na\t1\nvertex\tvalue\nc\t3\n");
  }

  @Test
  void aVertexThatExpiresHasAnEmptyValue() throws IOException {
    assertThat(
            ingest(
                    "a b 0~b c 5~c d 12",
                    "--window",
                    "10s",
                    "--batch",
                    1,
                    "--changes",
                    "--run",
                    "degree")
                .rows())
        .containsExactlyInAnyOrder("1 a 1", "1 b 0", "2 b 1", "2 c 0", "3 a ", "3 c 1", "3 d 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "csv", "jsonl", "parquet"})
  void duckDbReadsTheChangesInEveryFormat(String format) throws Exception {
    Path table = directory.resolve("changes." + format);
    ingest(
            "a b 0~b c 5~c d 12",
            "--window",
            "10s",
            "--batch",
            1,
            "--changes",
            "--run",
            "degree",
            "-o",
            table)
        .ok();
    assertThat(
            DuckDb.rows(
                "SELECT concat_ws(' ', version, vertex, coalesce(value::INT::TEXT, 'gone')) FROM '"
                    + table
                    + "' WHERE version = 3"))
        .containsExactlyInAnyOrder("3 a gone", "3 c 1", "3 d 0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bfs --source 1",
        "sssp --source 1",
        "components",
        "degree --in --use-weights",
        "triangles",
        "kcore"
      })
  void theChangesAddUpToAColdRun(String algorithm) throws IOException {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("+ 1 2 1~");
    for (int row = 0; row < 3000; row++) {
      rows.append(random.nextInt(3) == 0 ? "+ " : "- ")
          .append(random.nextInt(20))
          .append(' ')
          .append(random.nextInt(20))
          .append(' ')
          .append(random.nextInt(4))
          .append('~');
    }
    List<String> words = List.of(algorithm.split(" "));
    Map<String, String> current = new HashMap<>();
    for (String row : ingest(rows.toString(), "--batch", 7, "--changes", "--run", words).rows()) {
      String[] cells = row.split(" ", -1);
      current.put(cells[1], cells[2]);
    }
    assertThat(current)
        .hasSize(20)
        .isEqualTo(
            Cli.run("run", words.getFirst(), store(), words.subList(1, words.size())).values());
  }

  @Test
  void aRoundThatFailsLosesNoEdge() throws IOException {
    Cli.Outcome outcome =
        ingest(
            "+ a b 1~+ b c -1~+ b c 2",
            "--batch",
            1,
            "--changes",
            "--run",
            "sssp",
            "--source",
            "a");
    assertThat(outcome.rows()).containsExactly("1 a 0", "1 b 1", "3 c 3");
    assertThat(outcome.err()).contains("negative");
  }

  @Test
  void optionsThatDoNotGoTogetherAreRefused() throws IOException {
    ingest("a b").fails(2, "--run");
    ingest("a b", "--run", "degree", "--changes", "--top", 1).fails(2, "--changes", "--top");
    Cli.run("ingest", store(), "-", "--every", "often").fails(2, "commit");
    assertThat(store()).doesNotExist();
  }

  @Tag("slow")
  @Test
  void theServiceFollowsCommitsAndItsWatchesOutliveAKill() throws Exception {
    Launcher launcher = Launcher.install(directory);
    try (Serving serving =
        Serving.start(launcher, store(), "--every", "commit", "--run", "components")) {
      assertThat(
              serving.post(
                  "/v1/watches", "{\"algorithm\": \"bfs\", \"source\": \"a\", \"id\": \"near\"}"))
          .contains("near");
      serving.post("/v1/edges", "a b\nb c");
      serving.await("/v1/latest?vertex=c", "\"value\":\"a\"");
    }
    try (Serving serving = Serving.start(launcher, store())) {
      serving.post("/v1/edges", "c d");
      serving.await("/v1/watches/near/result?vertex=d", "\"value\":3");
    }
  }
}
