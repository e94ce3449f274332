package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fresh copy of the sources, in a path with a space, built by the launcher and then packaged. */
@Tag("slow")
class CloneTest {
  @TempDir Path directory;

  @Test
  void aCloneBuildsOnceAndPackagesARelease() throws Exception {
    Path clone = Files.createDirectories(directory.resolve("a clone"));
    shell(Cli.ROOT, "tar -c --exclude=target --exclude=.git . | tar -x -C \"$0\"", clone);
    Launcher launcher = new Launcher(clone.resolve("bin/varve"));
    try (ExecutorService two = Executors.newFixedThreadPool(2)) {
      Callable<Cli.Outcome> version = () -> launcher.run("--version").ok();
      String errors = "";
      for (var outcome : two.invokeAll(List.of(version, version))) {
        assertThat(outcome.get().out()).matches("varve \\d+\\.\\d+\\.\\d+\n");
        errors += outcome.get().err();
      }
      assertThat(errors.lines()).singleElement().asString().contains("building");
    }
    Files.setLastModifiedTime(clone.resolve("pom.xml"), FileTime.from(Instant.now()));
    assertThat(launcher.run("--version").ok().err()).isEmpty();

    shell(
        clone,
        "mvn -B -q -pl cli -am package -Dmaven.test.skip && tar -xzf cli/target/varve-*.tar.gz -C \"$0\"",
        directory);
    Path release = release();
    assertThat(release.resolve("completion/varve.bash")).exists();
    Launcher released =
        new Launcher(
            Files.createSymbolicLink(directory.resolve("link"), release.resolve("bin/varve")));
    Path example = release.resolve("examples/data/jdk-packages.tsv");
    Path ranks = directory.resolve("ranks.parquet");
    assertThat(
            released
                .run(
                    "ingest", directory.resolve("store"), example, "--run", "pagerank", "-o", ranks)
                .ok()
                .err())
        .doesNotContainIgnoringCase("warning", "slf4j");
    assertThat(
            released
                .run("ingest", directory.resolve("other"), ranks, "--columns", "1,1,2")
                .ok()
                .err()
                .lines())
        .hasSize(2);

    Files.writeString(clone.resolve("core/src/main/java/Broken.java"), "not Java");
    assertThat(launcher.run("--version").err())
        .contains("building", "Broken.java", "the build failed");
  }

  private Path release() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("varve-"))
          .findAny()
          .orElseThrow();
    }
  }

  private static void shell(Path in, String script, Path argument) throws Exception {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", script, argument.toString()).directory(in.toFile());
    shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Cli.Outcome outcome = Launcher.finish(shell);
    assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
  }
}
