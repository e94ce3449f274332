package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.formats.read.Bookmarks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class DoubleCountsTest {
  private static final String PAID = "from,to,amount,fee\na,b,5,1\na,b,7,2\n";

  @TempDir Path directory;

  private Path store() {
    return directory.resolve("store");
  }

  private Path file(String name, String text) throws IOException {
    Files.createDirectories(directory.resolve(name).getParent());
    return Files.writeString(directory.resolve(name), text);
  }

  private Cli.Outcome sum(Object... args) {
    return Cli.run("ingest", store(), "--combine", "sum", List.of(args));
  }

  private List<String> edges() {
    return Cli.run("export", store()).rows();
  }

  @Test
  void aFileCountsOnceUnlessItIsAskedForAgain() throws IOException {
    Path paid = file("paid.csv", PAID);
    sum(paid).fails(2, "--weight COLUMN|none");
    assertThat(store()).doesNotExist();
    sum(paid, "--weight", "amount").ok();

    Path zip = directory.resolve("all.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("may.csv"));
      Files.copy(file("grown.csv", PAID + "a,b,1,0\n"), out);
    }
    Cli.Outcome grown = sum(zip, paid, "--columns", "from,to,amount", "--acks").ok();
    assertThat(grown.err()).contains("may.csv: passed over its first 2 rows", "1 row read");
    assertThat(grown.out()).isEqualTo("ack 3\nack 5\n");
    sum(paid, "--weight", "fee").fails(2, "other options", "--again");
    sum(paid, "--again", "--resume").fails(2, "contradict");
    assertThat(edges()).containsExactly("a b 13");

    sum(paid, "--weight", "amount", "--again").ok();
    assertThat(edges()).containsExactly("a b 25");
  }

  @Test
  void aNamedWeightServesPartsThatAreEmptyOrHaveNoHeader() throws IOException {
    file("parts/0", "");
    file("parts/1", PAID);
    sum(file("parts/2", "a,b,1,9\n").getParent(), "--weight", "amount").ok();
    assertThat(edges()).containsExactly("a b 13");
  }

  @Test
  void removalsAndStoresThatKeepTheLastWeightApplyAFileEachTime() throws IOException {
    Path pair = file("pair", "a b\n");
    Cli.run("ingest", store(), pair).ok();
    for (int i = 0; i < 2; i++) {
      Cli.run("ingest", store(), pair, "--delete").ok();
      assertThat(edges()).isEmpty();
      Cli.run("ingest", store(), pair).ok();
      assertThat(edges()).containsExactly("a b");
    }
  }

  @Test
  void aStreamIsNewUnlessItIsResumed() {
    List<Object> ingest = List.of("ingest", store(), "-", "--combine", "sum");
    Cli.pipe("a,b,5,1\n", ingest).ok();
    Cli.pipe("a,b,5,1\na,b,7,2\na\n", ingest).fails(2, "--resume", "the whole stream");
    Cli.pipe("a,b,7,2\n", ingest, "--resume").fails(2, "does not start with the rows");
    Cli.pipe("a,b,5,1\n", ingest, "--resume").fails(2, "does not start with the rows");
    for (int i = 0; i < 2; i++) {
      Cli.pipe("a,b,5,1\na,b,7,2\na,b,1,3\n", ingest, "--resume").ok();
      assertThat(edges()).containsExactly("a b 18");
    }
  }

  @Test
  void whatTheLastReleaseRecordedByPathStillCountsOnce() throws IOException {
    String rows = "source,target,weight,time\nada,2,5,2024-03-01T10:00Z\n3,4,7,2024-03-02T10:00Z\n";
    Cli.pipe(rows, "ingest", store(), "-", "--combine", "sum", "--window", "all").ok();
    Path file = file("old.csv", rows + "3,4,1,2024-03-03T10:00Z\n").toRealPath();
    try (Varve varve = Varve.open(store())) {
      varve.commit(
          new Batch()
              .position("file:" + file, 2)
              .position("file-digest:" + file, 3119746458914189212L));
    }
    sum(file).ok();
    sum(Files.move(file, directory.resolve("moved.csv"))).ok();
    assertThat(edges()).containsExactlyInAnyOrder("ada 2 5", "3 4 8");
  }

  @Test
  void filesPastTheLimitAreRefusedBeforeAnyIsStored() throws IOException {
    sum(file("parts/1", "a b 1\n")).ok();
    try (Varve varve = Varve.open(store())) {
      Batch others = new Batch();
      for (int i = 2; i < Bookmarks.LIMIT; i++) {
        others.position("s" + i, 1);
      }
      varve.commit(others);
    }
    file("parts/2", "a b 2\n");
    Path last = file("parts/3", "a b 4\n");
    sum(last.getParent()).fails(2, "at most 64000 files", "--again");
    assertThat(edges()).containsExactly("a b 1");
    Files.move(last, directory.resolve("3"));
    sum(last.getParent()).ok();
    assertThat(sum(directory.resolve("3"), "--again").ok().err()).contains("will not know");
    assertThat(edges()).containsExactly("a b 7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"last", "min", "max", "sum", "count"})
  void aDiffReplaysOrIsRefused(String rule) throws IOException {
    String before = "a b 5\nb c 5\nc d 5\n";
    Path copy = directory.resolve("copy");
    Cli.pipe(before, "ingest", copy, "-", "--combine", rule).ok();
    Cli.pipe(before, "ingest", store(), "-", "--combine", rule).ok();
    Cli.run("snapshot", store(), "--name", "old").ok();
    Cli.pipe("+ a b 3\n- b c\n+ b c 9\n- c d\n+ c d 1\n", "ingest", store(), "-").ok();
    Cli.run("snapshot", store(), "--name", "new").ok();

    Cli.Outcome diff = Cli.run("diff", store(), "old", "new");
    if (rule.equals("sum") || rule.equals("count")) {
      diff.fails(2, "--not-for-ingest");
      assertThat(Cli.run("diff", store(), "old", "new", "--not-for-ingest").rows())
          .contains(rule.equals("sum") ? "+ a b 8" : "+ a b 2");
    } else {
      Cli.run("ingest", copy, file("changes.tsv", diff.ok().out())).ok();
      assertThat(Cli.run("export", copy).rows()).containsExactlyInAnyOrderElementsOf(edges());
    }
  }
}
