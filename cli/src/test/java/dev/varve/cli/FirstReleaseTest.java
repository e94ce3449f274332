package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Programs and scripts of the first release work unchanged. {@code src/test/released} has its own
 * output.
 */
@Timeout(600)
class FirstReleaseTest {
  private static final Path RELEASED = Cli.ROOT.resolve("cli/src/test/released");

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"library.txt", "command.txt", "service.txt", "spark.txt"})
  void allThatItRecordedIsStillPromised(String name) throws IOException {
    Promises then = new Promises(Files.readAllLines(RELEASED.resolve("api").resolve(name)));
    assertThat(
            then.brokenBy(new Promises(Files.readAllLines(Cli.ROOT.resolve("api").resolve(name)))))
        .isEmpty();
  }

  @Tag("slow")
  @Test
  void programsThatWereCompiledAgainstItPrintWhatTheyDid()
      throws IOException, InterruptedException {
    Path jar = RELEASED.resolve("programs.jar");
    try (FileSystem programs = FileSystems.newFileSystem(jar);
        Stream<Path> outputs = Files.list(programs.getPath("output"))) {
      List<Path> all = outputs.toList();
      assertThat(all).hasSize(5);
      for (Path output : all) {
        String program = output.getFileName().toString();
        ProcessBuilder java =
            Launcher.java(program, "store")
                .directory(Files.createDirectory(directory.resolve(program)).toFile());
        java.command(
            java.command().stream()
                .map(
                    word ->
                        word.equals(System.getProperty("java.class.path"))
                            ? jar + File.pathSeparator + word
                            : word)
                .toList());
        assertThat(shortened(Launcher.finish(java).ok().out()))
            .as(program)
            .isEqualTo(shortened(Files.readString(output)));
      }
    }
  }

  /** Ranks are the same only within their tolerance. */
  private static String shortened(String output) {
    return output.replaceAll("(\\.\\d{5})\\d+", "$1");
  }
}
