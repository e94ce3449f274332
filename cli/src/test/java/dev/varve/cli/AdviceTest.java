package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Fills in the option that each message of advice.txt names. */
class AdviceTest {
  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> adviceLeadsToTheRightGraph() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("advice.txt")) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("(?m)^== ", -1))
          .skip(1)
          .map(file -> dynamicTest(file.lines().findFirst().orElseThrow(), () -> check(file)));
    }
  }

  private void check(String text) throws IOException {
    List<String> title = words(text.substring(0, text.indexOf('\n')));
    List<String> options = title.subList(1, title.size());
    Path file = directory.resolve(title.getFirst());
    Files.writeString(
        file, text.substring(text.indexOf('\n') + 1, text.indexOf("=> ")).replace("\\t", "\t"));
    String message = Cli.run("ingest", newStore(), file, options).err();
    for (String line : text.substring(text.indexOf("=> ")).lines().toList()) {
      String[] parts = line.split(" ?=> ", -1);
      assertThat(message).contains(words(parts[1]).getFirst());
      Path store = newStore();
      Cli.run("ingest", store, file, options, words(parts[1])).ok();
      assertThat(
              Cli.run("export", store)
                  .ok()
                  .out()
                  .lines()
                  .skip(1)
                  .map(row -> row.replace("\"", "").replaceFirst("\t", ">").replace('\t', ':'))
                  .sorted()
                  .collect(Collectors.joining(" ")))
          .isEqualTo(parts[2]);
    }
  }

  private Path newStore() throws IOException {
    return Files.createTempDirectory(directory, "store");
  }

  /** Splits as a shell does. */
  private static List<String> words(String line) {
    return Pattern.compile("'([^']*)'|\\S+")
        .matcher(line)
        .results()
        .map(word -> word.group(word.group(1) == null ? 0 : 1))
        .toList();
  }
}
