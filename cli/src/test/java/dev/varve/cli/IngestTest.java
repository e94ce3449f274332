package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class IngestTest {
  @TempDir Path directory;
  private Path store;

  @BeforeEach
  void nameTheStore() {
    store = directory.resolve("new/store");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private List<String> edges() {
    return Cli.run("export", store).rows();
  }

  @Test
  void acksCountRowsAcrossFiles() throws IOException {
    Cli.Outcome outcome =
        Cli.run(
            "ingest",
            store,
            file("a", "# c\n1 2\n2 3\n3 4\n"),
            file("b", "src,dst\n4,5\n5,6\n"),
            "--batch",
            2,
            "--acks");
    assertThat(outcome.ok().out()).isEqualTo("ack 2\nack 3\nack 5\n");
    assertThat(outcome.err())
        .contains(
            "5 rows read, 0 skipped", "header: 'src,dst'", "directed, unweighted, at version 3");
  }

  @Test
  void rowsBeforeABadOneStayAndAMendedFileResumes() throws IOException {
    Path file = file("a", "1 2\n2 3\n3\n4 5\n");
    Cli.run("ingest", store, file)
        .fails(2, file + ", line 3", "2 rows before it are stored", "--on-error skip");
    assertThat(edges()).containsExactlyInAnyOrder("1 2", "2 3");
    Cli.pipe("- 1 2\n", "ingest", store, "-").ok();
    Cli.Outcome resumed =
        Cli.run("ingest", store, file("a", "1 2\n2 3\n3 4\n4 5\n"), "--resume", "--acks");
    assertThat(resumed.ok().out()).isEqualTo("ack 4\n");
    assertThat(edges()).containsExactlyInAnyOrder("2 3", "3 4", "4 5");
    assertThat(Cli.run("ingest", store, file, "--resume").ok().err()).contains("0 rows read");
    Cli.run("ingest", store, file("a", "9 9\n2 3\n3 4\n4 5\n"), "--resume").fails(2, "has changed");
    Cli.pipe("5 6\n", "ingest", store, "-", "--resume").fails(2, "does not start with the rows");
  }

  @Test
  void badRowsCanBeSkipped() throws IOException {
    Cli.Outcome outcome =
        Cli.run("ingest", store, file("a", "1 2\n3\n4 5\n"), "--on-error", "skip", "--acks");
    assertThat(outcome.ok().err())
        .contains("2 rows read, 1 skipped", "line 2: the target is missing");
    assertThat(outcome.out()).isEqualTo("ack 3\n");
  }

  @Test
  void nothingIsCreatedForWrongUsageOrADryRun() throws IOException {
    Path file = file("a.csv", "from,to,weight\na,b,2\n");
    Cli.run("ingest", store, file, directory.resolve("b")).fails(2, "b: no such file");
    Cli.run("ingest", store, file, "--run", "bfs").fails(2, "needs a source");
    Cli.run("ingest", store, file, "--run", "pagerank", "-o", "ranks.xls").fails(2, "'xls'");
    Cli.run("ingest", store, file, "--memory", "lots").fails(2, "--memory", "512m");
    Cli.run("ingest", store, file, "--batch", 0).fails(2, "--batch");
    Cli.run("ingest", store, file, "--format", "xml").fails(2, "no format");
    Cli.Outcome dry = Cli.run("ingest", store, file, "--dry-run");
    assertThat(dry.rows()).containsExactly("a b 2");
    assertThat(dry.err()).contains("weight = column 3", "1 row read", "directed, weighted");
    assertThat(store.getParent()).doesNotExist();
  }

  @Test
  void theFirstFileWithEdgesDecidesTheStore() throws IOException {
    Path symmetric =
        file("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 3\n");
    Cli.run(
            "ingest",
            store,
            file("empty", ""),
            symmetric,
            file("b", "2 3\n"),
            "--vertices",
            file("v", "lone one\n"))
        .ok();
    assertThat(Cli.json(Cli.run("info", store, "--json").out()))
        .containsAllEntriesOf(
            Map.of("vertices", "4", "edges", "2", "directed", "false", "weighted", "true"));
  }

  @Test
  void aFileThatDoesNotFitTheStoreIsRefusedWithTheWaysOut() throws IOException {
    Cli.pipe("a b\n", "ingest", store, "-").ok();
    Path weighted = file("w", "1 2 0.5\n");
    Path undirected = file("u", "% sym unweighted\n3 4\n");
    Cli.run("ingest", store, weighted).fails(2, "w, line 1", "--columns 1,2");
    Cli.run("ingest", store, undirected).fails(2, "u, line 1", "--both-ways");
    Cli.run("ingest", store, undirected, "--undirected").fails(2, "is directed");
    Cli.run("ingest", store, weighted, "--columns", "1,2").ok();
    Cli.run("ingest", store, undirected, "--both-ways").ok();
    assertThat(edges()).containsExactlyInAnyOrder("a b", "1 2", "3 4", "4 3");
    Cli.run("ingest", store, weighted, "--delete").ok();
    assertThat(edges()).hasSize(3);
  }

  @Test
  void listedVerticesAreRemovedWithTheirEdges() throws IOException {
    Cli.run("ingest", store, file("g", "1 2\n2 3\nada 1\n3 4\n")).ok();
    Cli.run("ingest", store, "--delete", file("found.v", "3\n")).ok();
    assertThat(edges()).hasSize(4);
    Cli.run(
            "ingest",
            store,
            "--delete",
            "--vertices",
            file("gone.csv", "name,id\nx,2\ny,ada\nz,99\n"))
        .ok();
    assertThat(edges()).containsExactly("3 4");
    assertThat(Cli.run("run", "components", store).rows())
        .containsExactlyInAnyOrder("1 1", "3 3", "4 3");
  }

  @Test
  void aGraphalyticsFileBringsItsVertices() throws IOException {
    file("g.v", "1\n2\n3\n");
    assertThat(Cli.run("ingest", store, file("g.e", "1 2\n"), "--run", "bfs", "--source", 1).rows())
        .containsExactlyInAnyOrder("1 0", "2 1", "3 inf");
  }

  @Test
  void batchesShrinkToFitASmallLog() throws IOException {
    String rows =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "k".repeat(200) + i + " " + i + "\n")
            .collect(Collectors.joining());
    Cli.run("ingest", store, file("a", rows), "--log-size", "1m").ok();
    assertThat(Cli.json(Cli.run("info", store, "--json").out())).containsEntry("edges", "20000");
  }

  @Test
  void aCommitThatFailsLetsNoLaterOneThrough() throws IOException {
    String huge = "k".repeat(60_000);
    Path file = file("a", "1 2\na" + huge + " b" + huge + "\n" + "3 4\n".repeat(100));
    Cli.run("ingest", store, file, "--log-size", "256k", "--batch", 1)
        .fails(2, "1 row before it is stored");
    assertThat(edges()).containsExactly("1 2");
  }

  @Test
  void aSecondWriterIsToldWhoHoldsTheStore() {
    try (Varve _ = Varve.open(store)) {
      Cli.pipe("1 2\n", "ingest", store, "-").fails(1, "" + ProcessHandle.current().pid());
    }
  }

  @Test
  void statsHaveTheSecondsAndBytes() throws IOException {
    Path stats = directory.resolve("stats.json");
    Cli.run("ingest", store, file("a", "1 2\n"), "--stats", stats).ok();
    assertThat(Cli.json(Files.readString(stats)))
        .containsEntry("bytesRead", "4")
        .containsKeys("seconds", "bytesWritten");
    Cli.run("snapshot", store, "--stats", stats).ok();
    assertThat(Long.parseLong(Cli.json(Files.readString(stats)).get("bytesRead").toString()))
        .isPositive();
    assertThat(Long.parseLong(Cli.json(Files.readString(stats)).get("bytesWritten").toString()))
        .isPositive();
    Cli.run("run", "pagerank", store, "--repeat", 3, "--engine", "memory", "--stats", stats).ok();
    Map<String, Object> run = Cli.json(Files.readString(stats));
    assertThat((List<?>) run.get("seconds")).hasSize(3);
    assertThat(run)
        .containsEntry("engine", "memory")
        .containsKeys("bytesUsed", "bytesRead", "bytesWritten");
  }

  @Test
  void aStreamIsCommittedAndAnalysedWhileItLasts() throws Exception {
    PipedOutputStream pipe = new PipedOutputStream();
    PipedInputStream in = new PipedInputStream(pipe);
    Watched out = new Watched();
    Object[] args = {
      "ingest", store, "-", "--acks", "--every", "20ms", "--keep", 2, "--run", "components"
    };
    CompletableFuture<Cli.Outcome> ingest =
        CompletableFuture.supplyAsync(
            () -> Cli.run(in, out, false, args), task -> new Thread(task).start());
    for (int row = 1; row <= 3; row++) {
      pipe.write(("a v" + row + "\n").getBytes(UTF_8));
      pipe.flush();
      out.await("ack " + row + "\n");
      out.await("v" + row + "\ta\n");
    }
    Cli.Outcome reading = Cli.run("neighbors", store, "a");
    assertThat(reading.rows()).containsExactlyInAnyOrder("v1", "v2", "v3");
    assertThat(reading.err()).isEmpty();
    pipe.close();
    assertThat(ingest.get().ok().err()).contains("from the last result");
    assertThat(Cli.run("snapshots", store).rows()).hasSize(2);
  }

  /** Output that a test can wait for. */
  private static final class Watched extends ByteArrayOutputStream {
    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      super.write(bytes, offset, length);
      notifyAll();
    }

    synchronized void await(String text) throws InterruptedException {
      while (!toString(UTF_8).contains(text)) {
        wait();
      }
    }
  }

  @Test
  void aWholeNumberWithAPointIsOneVertexInAllFiles() throws IOException {
    Path versions = file("versions.csv", "source,target\n1.10,1.1\n2.0,1.1\n");
    Path whole = file("whole.csv", "source,target\n2.0,3.0\n");
    Path list = file("list.txt", "2.0\n");
    Cli.run("ingest", store, whole, versions, "--vertices", list).ok();
    assertThat(edges())
        .containsExactlyInAnyOrder("\"1.10\" \"1.1\"", "\"2.0\" \"1.1\"", "\"2.0\" \"3.0\"");
    assertThat(Cli.json(Cli.run("info", store, "--json").ok().out()))
        .containsEntry("vertices", "4");

    store = directory.resolve("integers");
    Cli.run("ingest", store, whole, "--vertices", list).ok();
    assertThat(edges()).containsExactly("2 3");
  }

  @Test
  void aStreamCannotUndoWhatTheFilesDecided() throws IOException {
    Path whole = file("whole.csv", "source,target\n2.0,3.0\n");
    Cli.pipe("2.0 1.10\n", "ingest", store, whole, "-").fails(2, "stdin", "--keys text");

    store = directory.resolve("text");
    Cli.pipe("2.0 1.10\n", "ingest", store, whole, "-", "--keys", "text").ok();
    assertThat(edges()).containsExactlyInAnyOrder("\"2.0\" \"1.10\"", "\"2.0\" \"3.0\"");
  }

  @ParameterizedTest
  @CsvSource({
    ", --window 1h --step 7m",
    ", --step 1m",
    ", --window soon",
    "--keep 1, --combine sum",
    "--keep 1, --undirected",
    "--keep 1, --weighted",
    "--keep 1, --window 1h",
    "--keep 1, --placement none",
    "--window 1h, --window all",
    "--window 1h, --step 10m"
  })
  void aDryRunRefusesTheSettingsThatARealOneDoes(@Nullable String created, String asked)
      throws IOException {
    Path rows = file("a.csv", "source,target,time\n1,2,2024-05-31\n");
    if (created != null) {
      List<String> same = List.of(created.split(" "));
      Cli.run("ingest", store, rows, same).ok();
      Cli.run("ingest", store, rows, same, "--dry-run").ok();
    }
    List<String> settings = List.of(asked.split(" "));
    Cli.Outcome dry = Cli.run("ingest", store, rows, settings, "--dry-run");
    assertThat(dry.status()).isEqualTo(2);
    assertThat(dry).isEqualTo(Cli.run("ingest", store, rows, settings));
  }
}
