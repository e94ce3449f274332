package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.core.Batch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that read, on a store with two snapshots and a commit after them. */
class ReadingTest {
  private static final String OLD = "=1+1,@b,2\n@b,-7,0.1\n-7,\"x\ty\",3\n-7,\u001b[2J,1\n";

  @TempDir static Path store;
  @TempDir Path directory;

  @BeforeAll
  static void fill() {
    Cli.pipe(OLD, "ingest", store, "-").ok();
    Cli.run("snapshot", store, "--name", "old").ok();
    Cli.pipe("-,@b,-7\n+,=1+1,@b,5\n+,@b,007,1e-9\n", "ingest", store, "-").ok();
    Cli.run("snapshot", store, "--name", "new", "--order", "ioe").ok();
    Cli.pipe("@b,9,4\n", "ingest", store, "-").ok();
  }

  @Test
  void infoCountsAtEachVersion() {
    Map<String, Object> info = Cli.json(Cli.run("info", store, "--json").ok().out());
    assertThat(info)
        .containsAllEntriesOf(
            Map.of("vertices", "7", "edges", "5", "version", "3", "order", "ioe"));
    assertThat(Cli.words(List.copyOf(((Map<?, ?>) info.get("bytes")).keySet())))
        .containsExactly("log", "buffers", "pmem", "chunks");
    assertThat(Cli.run("info", store, "--at", "1").ok().out())
        .containsPattern("vertices +5\nedges +4\n")
        .contains("numa", "level mini");
  }

  @Test
  void neighborsGoEitherWayAndFurther() {
    assertThat(Cli.run("neighbors", store, "@b").rows())
        .containsExactlyInAnyOrder("007 1.0e-9", "9 4");
    assertThat(Cli.run("neighbors", store, "-7", "--in", "--at", "old").rows())
        .containsExactly("@b 0.1");
    assertThat(Cli.run("neighbors", store, "=1+1", "--hops", 2).rows())
        .containsExactlyInAnyOrder("@b 1", "007 2", "9 2");
    assertThat(Cli.run("neighbors", store, "@b", "--tiers").rows())
        .contains("007 1.0e-9 chunks +", "9 4 pmem +");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "csv", "jsonl", "parquet", "csv.gz"})
  void anExportAndADiffReadBackToTheSameEdges(String extension) {
    Path copy = directory.resolve("copy");
    Path edges = directory.resolve("edges." + extension);
    Path changes = directory.resolve("changes." + extension);
    assertThat(Cli.run("export", store, "--at", "old", "-o", edges).ok().out()).isEmpty();
    Cli.run("diff", store, "old", "new", "-o", changes).ok();
    Cli.run("ingest", copy, edges, changes).ok();
    assertThat(Cli.run("export", copy).rows())
        .hasSize(4)
        .containsExactlyInAnyOrderElementsOf(Cli.run("export", store, "--at", "new").rows());
  }

  @Test
  void theEmptyKeyIsExportedWithAWarning() {
    try (Varve open = Varve.open(directory)) {
      open.commit(new Batch().add("", "a"));
    }
    assertThat(Cli.run("export", directory).ok().err()).contains("the empty key");
    assertThat(Cli.run("export", store).ok().err()).isEmpty();
  }

  @Test
  void textStaysText() {
    assertThat(Cli.run("export", store, "--output-format", "csv").ok().out())
        .contains("'=1+1,'@b,5");
    assertThat(Cli.run("export", store, "--output-format", "csv", "--verbatim").ok().out())
        .contains("\n=1+1,@b,5");
    assertThat(Cli.onTerminal("export", store).ok().out())
        .contains("\\u001b[2J")
        .doesNotContain("\u001b");
    assertThat(Cli.run("neighbors", store, "\u001b[0m").fails(2, "no vertex").err())
        .doesNotContain("\u001b");
  }

  @Test
  void wholeGraphsAreExportedToo() {
    assertThat(Cli.run("export", store, "--output-format", "mtx").ok().out()).contains("\n7 7 5\n");
    assertThat(Cli.run("export", store, "--output-format", "graphml").ok().out())
        .contains("<node id=\"x:0009y\"><data key=\"varve.key\">x&#9;y</data></node>");
    Cli.run("run", "kcore", store, "-o", directory.resolve("a.mtx")).fails(2, "only export");
  }

  @Test
  void aResultIsAVectorForSpmv() throws IOException {
    Path vector = Files.writeString(directory.resolve("x.tsv"), "vertex\tvalue\n@b\t10\n");
    assertThat(Cli.run("run", "spmv", store, "--vector", vector, "--top", 1).rows())
        .containsExactly("9 40");
    Path ones = directory.resolve("y.parquet");
    Cli.run("run", "spmv", store, "-o", ones).ok();
    assertThat(Cli.run("run", "spmv", store, "--vector", ones, "--top", 1).rows())
        .containsExactly("9 20");
  }

  @Test
  void aTerminalGetsTheTopTenAndBars() {
    Path larger = directory.resolve("store");
    Cli.pipe(Cli.run("generate", "kronecker", "--scale", 6).out(), "ingest", larger, "-").ok();
    Cli.Outcome outcome = Cli.onTerminal("run", "pagerank", larger).ok();
    assertThat(outcome.out().lines()).hasSize(11);
    assertThat(outcome.err()).contains("100%", "on the memory engine");
  }

  @Test
  void whatIsUnknownIsNamed() throws IOException {
    Cli.run("info", directory.resolve("none")).fails(2, "none");
    Cli.run("snapshot", directory.resolve("none")).fails(2, "none");
    Cli.run("export", store, "--at", "older").fails(2, "older");
    Cli.run("snapshot", store, "--name", "old").fails(2, "old");
    Cli.run("run", "bfs", store, "--source", "nobody", "-o", directory.resolve("a.csv"))
        .fails(2, "nobody");
    Cli.run("run", "rank", store).fails(2, "pagerank");
    Cli.run("export", store, "-o", directory.resolve("none/a.csv")).fails(2, "does not exist");
    Cli.run("frobnicate").fails(2, "frobnicate");
    try (Stream<Path> left = Files.list(directory)) {
      assertThat(left).isEmpty();
    }
    assertThat(Cli.run("info", directory.resolve("none"), "--verbose").err())
        .contains("\tat dev.varve");
  }

  @Test
  void infoSaysWhichOrderAutoChoseUntilOneIsNamed() {
    Path chain = directory.resolve("chain");
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(v -> v + " " + (v + 1) + "\n")
            .collect(Collectors.joining());
    Cli.pipe(rows, "ingest", chain, "-").ok();
    Cli.run("snapshot", chain).ok();
    assertThat(Cli.run("info", chain).ok().out()).contains("in locality order, chosen by auto");

    Cli.run("snapshot", chain, "--order", "degree").ok();
    assertThat(Cli.json(Cli.run("info", chain, "--json").ok().out()))
        .containsEntry("order", "degree")
        .containsEntry("autoOrder", "false");

    Cli.run("snapshot", chain, "--order", "auto", "--full").ok();
    assertThat(Cli.json(Cli.run("info", chain, "--json").ok().out()))
        .containsEntry("order", "locality")
        .containsEntry("autoOrder", "true");
  }
}
