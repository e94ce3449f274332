package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.query.catalog.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The algorithms' options and notes, and their tables over HTTP. */
@Timeout(180)
class AlgorithmOptionsTest {
  @TempDir Path directory;
  private Path store;

  @BeforeEach
  void ingest() {
    store = directory.resolve("store");
    Cli.pipe("a b 1\nb c 1\na c 5\nc a 1\nc d 2\ne b 1", "ingest", store, "-").ok();
  }

  @Test
  void aPathIsPrintedFromItsStartToItsEnd() {
    assertThat(Cli.run("path", store, "a", "d").ok().out())
        .isEqualTo("vertex\tdistance\na\t0\nc\t1\nd\t2\n");
    assertThat(Cli.run("path", store, "e", "a", "--use-weights").rows())
        .containsExactly("e 0", "b 1", "c 2", "a 3");
    Cli.Outcome none = Cli.run("path", store, "d", "a", "--use-weights").ok();
    assertThat(none.out()).isEqualTo("vertex\tdistance\n");
    assertThat(none.err()).contains("no path from 'd' to 'a'");
    Cli.run("path", store, "a", "z").fails(2, "'z'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pagerank", "betweenness", "degree", "leiden", "path --source a --target d"})
  void ignoredWeightsAreMentionedOnce(String algorithm) {
    List<String> words = List.of(algorithm.split(" "));
    assertThat(Cli.run("run", words, store, "--repeat", 2).ok().err())
        .containsOnlyOnce("--use-weights");
    assertThat(Cli.run("run", words, store, "--use-weights").ok().err()).doesNotContain("weights");
    assertThat(
            Cli.pipe(
                    "a d 1\nd e 1",
                    "ingest",
                    store,
                    "-",
                    "--batch",
                    1,
                    "--every",
                    "commit",
                    "--run",
                    words)
                .ok()
                .err())
        .containsOnlyOnce("--use-weights");
  }

  @Test
  void labelsThatSwapPointToLeiden() throws IOException {
    Path pair = directory.resolve("pair");
    assertThat(Cli.pipe("a b", "ingest", pair, "-", "--run", "communities").ok().err())
        .contains("not settled", "leiden");
    assertThat(Cli.pipe("b c\nc a", "ingest", pair, "-", "--run", "communities").ok().err())
        .doesNotContain("settled");
    Path stats = directory.resolve("stats.json");
    assertThat(Cli.pipe("x y\ny z\nz x", "ingest", pair, "-").status()).isZero();
    assertThat(Cli.run("run", "leiden", pair, "--stats", stats).rows())
        .containsExactly("a a", "b a", "c a", "x x", "y x", "z x");
    assertThat(Cli.json(Files.readString(stats))).containsEntry("modularity", "0.5");
  }

  @Test
  void valuesThatMakeNoSenseAreRefused() {
    Cli.run("run", "pagerank", store, "--damping", 1).fails(2, "damping");
    Cli.run("run", "pagerank", store, "--tolerance", 0).fails(2, "tolerance");
    Cli.run("run", "pagerank", store, "--source", "a", "--source", "z").fails(2, "'z'");
    Cli.run("run", "leiden", store, "--resolution", "NaN").fails(2, "resolution");
    Cli.run("run", "similar", store).fails(2, "source");
    Cli.run("run", "path", store, "--source", "a").fails(2, "target");
  }

  @Test
  void searchesGoBackwards() {
    assertThat(Cli.run("run", "khop", store, "--source", "b", "--in").rows())
        .containsExactly("a 1", "b 0", "e 1");
    assertThat(Cli.run("run", "bfs", store, "--source", "b", "--in").rows())
        .containsExactly("a 1", "b 0", "c 2", "d inf", "e 1");
    List<String> watch = List.of("--every", "commit", "--run", "bfs", "--source", "b", "--in");
    assertThat(Cli.pipe("d e 1", "ingest", store, "-", watch).rows()).contains("d 2");
  }

  @ParameterizedTest
  @EnumSource
  void anAlgorithmRefusesEachOptionThatItDoesNotTake(Catalog entry) {
    String options =
        "source=a target=a damping=0.5 tolerance=1 resolution=1 iterations=1 samples=1 seed=1"
            + " hops=1 vector=x in use-weights top-down";
    for (String option : options.split(" ", -1)) {
      String name = option.replaceFirst("=.*", "");
      if (!entry.parameters().contains(name.equals("in") ? "direction" : name)) {
        Cli.run("run", entry, store, "--" + option)
            .fails(2, "--" + name + " has no use in " + entry);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run pagerank STORE --iterations 3 --tolerance 0.1 | give one
          run betweenness STORE --seed 1                    | without samples
          run radii STORE --source a --seed 1               | not both
          run similar STORE --source a --engine external    | no use for the engine
          run degree STORE --rolling 1d --repeat 2          | --repeat has no use
          run degree STORE --verbatim                       | --verbatim has no use
          export STORE --verbatim --output-format graphml   | --verbatim has no use
          neighbors STORE a --tiers --hops 1                | --hops has no use
          neighbors STORE a --tiers --from 2024-01-01       | --from has no use
          snapshots STORE --drop monday -o list.tsv         | --output has no use
          generate kronecker --scale 2 --verbatim           | --verbatim has no use
          ingest NEW - --source a                           | --source has no use
          ingest NEW - --every 1s --top 3                   | --top has no use
          ingest NEW - --dry-run --run kcore                | --run has no use
          ingest NEW - --window 1d --time now --time-unit s | --time-unit has no use
          ingest NEW - --repeat 2                           | --repeat has no use
          ingest NEW - --run kcore --in                     | --in has no use
          ingest NEW - --run kcore --engine external        | whole lists
          ingest NEW - --run degree --use-weights           | has none
          serve NEW --engine chunks                         | --engine has no use
          serve NEW --output-format csv                     | --output-format has no use
          serve NEW --verbatim                              | --verbatim has no use
          serve NEW --run degree --use-weights              | has none
          consume NEW --topic t --use-weights               | --use-weights has no use
          """)
  void anOptionWithoutEffectIsRefusedBeforeAStoreIsCreated(String command, String reason) {
    Path fresh = directory.resolve("fresh");
    Map<String, Object> paths = Map.of("STORE", store, "NEW", fresh);
    Cli.pipe(
            "a b",
            Stream.of(command.split(" ")).map(word -> paths.getOrDefault(word, word)).toList())
        .fails(2, reason);
    assertThat(fresh).doesNotExist();
  }

  @Test
  void weightsAreNotUsedWhereThereAreNone() {
    Path plain = directory.resolve("plain");
    Cli.pipe("a b", "ingest", plain, "-").ok();
    Cli.run("run", "pagerank", plain, "--use-weights").fails(2, "has none");
    Cli.run("path", plain, "a", "b", "--use-weights").fails(2, "has none");
    Cli.pipe("b c", "ingest", plain, "-", "--run", "degree", "--use-weights").fails(2, "has none");
  }

  @Tag("slow")
  @Test
  void duckDbReadsTheServicesTablesAsItReadsTheCommands() throws Exception {
    Map<String, List<String>> expected = new HashMap<>();
    List<String> formats = List.of("csv", "tsv", "jsonl", "parquet");
    for (String format : formats) {
      Path file = directory.resolve("own." + format);
      for (String what : List.of("export", "run scc", "run degree")) {
        Cli.run(List.of(what.split(" ")), store, "-o", file).ok();
        expected.put(what + format, read(file));
      }
    }
    try (Serving serving =
        Serving.start(Launcher.install(directory), store, "--every", "commit", "--run", "degree")) {
      String job =
          "/v1/jobs/" + Cli.json(serving.post("/v1/jobs", "{\"algorithm\": \"scc\"}")).get("id");
      serving.await(job, "done");
      for (String format : formats) {
        for (var route :
            Map.of("export", "/v1/export", "run scc", job + "/result", "run degree", "/v1/latest")
                .entrySet()) {
          Path file =
              serving.download(
                  route.getValue() + "?format=" + format, directory.resolve("sent." + format));
          assertThat(read(file))
              .hasSizeGreaterThan(4)
              .isEqualTo(expected.get(route.getKey() + format));
        }
      }
    }
  }

  private static List<String> read(Path file) throws SQLException {
    return DuckDb.rows(
        "SELECT whole::TEXT || typeof(whole) FROM '" + file + "' whole ORDER BY ALL");
  }

  @Tag("slow")
  @Test
  void theWebCrawlHasItsKnownStrongComponents() {
    Map<String, Long> sizes =
        Cli.run(
                "ingest",
                directory.resolve("web"),
                Cli.testData("large").resolve("web-cnr-2000.tsv.xz"),
                "--run",
                "scc")
            .values()
            .values()
            .stream()
            .collect(Collectors.groupingBy(label -> label, Collectors.counting()));
    assertThat(sizes).hasSize(100_977);
    assertThat(Collections.max(sizes.values())).isEqualTo(112_023);
  }
}
