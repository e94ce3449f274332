package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.broker.LocalBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the commands and the code in the manual, as they stand on its pages. */
@Timeout(600)
class ManualCodeTest {
  private static final Pattern STEP = Pattern.compile("(?m)^\\$ (.*)\n((?:[^$].*\n)*)");

  @TempDir Path directory;

  @Test
  void everyBlockIsRunOrListedWithAReason() throws IOException {
    List<Fence> fences = Fence.all();
    assertThat(Listed.unaccounted(fences)).as("blocks that need an entry in Listed").isEmpty();
    assertThat(Listed.ALL.stream().filter(entry -> entry.in(fences).isEmpty()))
        .as("entries of Listed whose block is gone")
        .isEmpty();
  }

  @Test
  void aNewBlockIsNoticed() {
    String page =
        """
        ```sh
        varve info graph
        ```
        - In a list:
          ~~~bash
          ls
          ~~~
        ```text
        mvn verify
        ```
        ```
        log -> buffers
        ```
        ```sh
        bin/test
        ```
        """;
    assertThat(Listed.unaccounted(Fence.parse("README.md", page)))
        .extracting(fence -> fence.text().strip())
        .containsExactly("varve info graph", "ls", "mvn verify");
  }

  /** Runs each line after a $ in a shell. The lines below it are its output, up to a "...". */
  @Tag("slow")
  @ParameterizedTest
  @MethodSource("pagesWithSessions")
  void theCommandsPrintWhatIsShown(String page) throws Exception {
    try (Terminal terminal = new Terminal(directory)) {
      for (Fence session : Fence.on(page).stream().filter(fence -> fence.is("console")).toList()) {
        assertThat(session.text()).startsWith("$ ");
        for (MatchResult step : STEP.matcher(session.text()).results().toList()) {
          String out = terminal.run(step.group(1)).ok().out();
          String shown = step.group(2);
          if (shown.endsWith("...\n")) {
            assertThat(out).as(step.group(1)).startsWith(shown.replace("...\n", ""));
          } else {
            assertThat(out).as(step.group(1)).isEqualTo(shown);
          }
        }
      }
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("javaBlocks")
  void theJavaCompilesAndRuns(Fence block) throws Exception {
    Path source = Files.writeString(directory.resolve("Block.java"), block.asProgram());
    Cli.Outcome outcome = Launcher.finish(Launcher.java(source).directory(directory.toFile())).ok();
    assertThat(outcome.out().isEmpty()).isEqualTo(!block.text().contains("print"));
  }

  @Tag("slow")
  @Test
  void theScriptsRun() throws Exception {
    try (LocalBroker broker = LocalBroker.start(directory.resolve("broker"));
        Terminal terminal = new Terminal(directory)) {
      broker.createTopic("edges", 16);
      broker.createTopic("payments", 1);
      String payment =
          Files.readString(Cli.ROOT.resolve("docs/kafka.md")).split("echo '|' \\|", -1)[1];
      try (var producer = broker.producer(Map.of())) {
        producer.send(new ProducerRecord<>("payments", payment)).get();
        producer.send(new ProducerRecord<>("edges", 0, null, "ada\tgrace")).get();
        producer.send(new ProducerRecord<>("edges", 15, null, "grace\talan")).get();
      }
      Path edges = Files.writeString(directory.resolve("edges.tsv"), "ada\tgrace\ngrace\talan\n");
      Path parts = Files.createDirectories(directory.resolve("root/exchange/edges"));
      Cli.run("ingest", directory.resolve("parts"), edges).ok();
      Cli.run("export", directory.resolve("parts"), "-o", parts.resolve("part-0.parquet")).ok();

      for (Listed entry : Listed.ALL) {
        if (entry.fate() == Listed.Fate.RUN) {
          Fence block = entry.in(Fence.all()).getFirst();
          assertThat(terminal.type(block.text(), broker.address()))
              .as("%s", block)
              .contains(entry.detail());
        }
      }
    }
  }

  @Tag("slow")
  @Test
  void theServiceTakesItsJson() throws Exception {
    try (Serving serving = Serving.start(Launcher.install(directory), directory.resolve("store"))) {
      assertThat(serving.post("/v1/edges", Fence.first("docs/service.md", "json").text()))
          .contains("\"version\":1", "\"updates\":3");
    }
  }

  static Stream<String> pagesWithSessions() throws IOException {
    return Fence.all().stream().filter(fence -> fence.is("console")).map(Fence::page).distinct();
  }

  static Stream<Fence> javaBlocks() throws IOException {
    return Fence.all().stream().filter(fence -> fence.is("java"));
  }
}
