package dev.varve.golden;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.platform.file.FileHeader;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes the golden stores that are missing. It runs only when it is asked for by name. */
class WriteGoldenStores {
  @Test
  void writeThoseThatAreMissing(@TempDir Path scratch) throws Exception {
    List<Golden> missing =
        Stream.of(Golden.values()).filter(golden -> Files.notExists(golden.home())).toList();
    assertThat(missing)
        .withFailMessage("all golden stores exist, and stay as they are")
        .isNotEmpty();
    for (Golden golden : missing) {
      write(golden, scratch.resolve(golden.name()), golden.home());
    }
  }

  static void write(Golden golden, Path scratch, Path home)
      throws IOException, InterruptedException {
    if (Files.exists(home)) {
      throw new FileAlreadyExistsException(home.toString(), null, "a golden store stays as it is");
    }
    Path work = Files.createDirectories(scratch.resolve("work"));
    Path expected = Files.createDirectories(scratch.resolve("expected"));
    Process recipe =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                classPath(golden),
                Recipe.class.getName(),
                golden.name(),
                expected.toString())
            .directory(work.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(recipe.getInputStream().readAllBytes(), UTF_8);
    assertThat(recipe.waitFor()).as(output).isZero();
    for (Path file : Golden.files(work)) {
      assertThat(Files.readString(file, ISO_8859_1).contains(scratch.toString()))
          .as("%s names a path of this machine", file)
          .isFalse();
    }
    Files.createDirectories(home);
    Golden.pack(work, home.resolve(Golden.ARCHIVE));
    for (Path file : Golden.files(expected)) {
      Files.copy(file, home.resolve(file.getFileName()));
    }
  }

  /** A store of an earlier format is written by the release that had that format. */
  private static String classPath(Golden golden) {
    String own = System.getProperty("java.class.path");
    if (golden.format == FileHeader.FORMAT) {
      return own;
    }
    String release = System.getProperty("varve.release");
    assertThat(release)
        .as("-Dvarve.release, the class path of format %d", golden.format)
        .isNotNull();
    return release + File.pathSeparator + own;
  }
}
