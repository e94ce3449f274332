package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A store is safe from those who copy or move its directory. */
@Timeout(120)
class CopiesTest {
  @TempDir Path directory;
  private Path original;
  private Path copy;

  @BeforeEach
  void name() {
    original = directory.resolve("original");
    copy = directory.resolve("copy");
  }

  @ParameterizedTest
  @CsvSource({"--chunk-dir,false", "--pmem-dir,false", "--chunk-dir,true", "--pmem-dir,true"})
  void aCopyAndItsOriginalGoTheirOwnWays(String option, boolean unmarked) throws Exception {
    create(option);
    if (unmarked) {
      for (Path mark :
          files().stream().filter(file -> file.toString().contains("owner-")).toList()) {
        Files.delete(mark);
      }
    }
    shell("cp -a original copy && mv original moved");

    assertThat(add(copy, "x y").err()).contains("is a copy");
    Cli.run("snapshot", copy, "--full").ok();
    Path moved = directory.resolve("moved");
    assertThat(add(moved, "p q").err()).doesNotContain("is a copy");
    Cli.run("snapshot", moved, "--full").ok();

    assertThat(Cli.run("export", copy).rows()).containsExactlyInAnyOrder("a b", "b c", "x y");
    assertThat(Cli.run("export", moved).rows()).containsExactlyInAnyOrder("a b", "b c", "p q");
    assertThat(add(copy, "x z").err()).doesNotContain("is a copy");
    Cli.run("verify", copy).ok();
    Cli.run("verify", moved).ok();
  }

  @Test
  void aStoreThatIsRestoredWithItsDirectoriesKeepsThem() throws Exception {
    create("--chunk-dir");
    shell("mkdir old && mv original shared old && cp -r old/shared old/original .");

    assertThat(add(original, "x y").err()).doesNotContain("is a copy");
    assertThat(directory.resolve("shared").toFile().list()).hasSize(1);
    assertThat(Cli.run("export", original).rows()).hasSize(3);
  }

  @Test
  void aBackupAndARepairTakeTheWatchesAlong() throws IOException {
    add(original, "a b");
    Path watches = Files.writeString(original.resolve("watches.json"), "{\"watches\": []}");
    Cli.run("backup", original, copy).ok();
    Cli.run("repair", original, directory.resolve("repaired")).ok();
    assertThat(copy.resolve("watches.json")).hasSameBinaryContentAs(watches);
    assertThat(directory.resolve("repaired/watches.json")).hasSameBinaryContentAs(watches);

    Files.delete(watches);
    Cli.run("backup", original, copy).ok();
    assertThat(copy.resolve("watches.json")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriterThatReadsItsOwnLockFileKeepsTheLock(boolean portable) throws Exception {
    Process writer =
        Launcher.java("-Dvarve.portable=" + portable, ReadsItsLock.class.getName(), original)
            .start();
    try {
      assertThat(writer.inputReader().readLine()).isEqualTo("read");
      Cli.pipe("x y", "ingest", original, "-").fails(1, "one writer at a time");
      shell("cp -r original copy");
      add(copy, "x y");
    } finally {
      writer.destroyForcibly().waitFor();
    }
    add(original, "x y");
  }

  /** Holds a store open until it is killed. */
  static final class ReadsItsLock {
    public static void main(String[] args) throws IOException {
      try (var _ = Varve.open(Path.of(args[0]))) {
        var _ = Files.readAllBytes(Path.of(args[0], "lock"));
        System.out.println("read");
        var _ = System.in.read();
      }
    }
  }

  /** Leaves one edge in a run and one in an arena. */
  private void create(String option) throws IOException {
    Path shared = Files.createDirectory(directory.resolve("shared"));
    Cli.pipe("a b", "ingest", original, "-", option, shared).ok();
    Cli.run("snapshot", original).ok();
    add(original, "b c");
  }

  private static Cli.Outcome add(Path store, String edge) {
    return Cli.pipe(edge, "ingest", store, "-").ok();
  }

  private void shell(String command) throws IOException, InterruptedException {
    Launcher.finish(new ProcessBuilder("sh", "-c", command).directory(directory.toFile())).ok();
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.toList();
    }
  }
}
