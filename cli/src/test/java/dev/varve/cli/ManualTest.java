package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the manual's pages on the command to what it does. */
class ManualTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ingest",
        "snapshot",
        "snapshots",
        "info",
        "neighbors",
        "events",
        "path",
        "diff",
        "export",
        "run",
        "generate"
      })
  void everyOptionIsInTheManual(String command) throws Exception {
    String manual =
        Files.readString(Cli.ROOT.resolve("docs/command.md"))
            + Files.readString(Cli.ROOT.resolve("docs/formats.md"));
    for (OptionSpec option :
        Main.parser(command).getSubcommands().get(command).getCommandSpec().options()) {
      assertThat(manual).containsAnyOf(option.names());
    }
  }

  @Test
  void theExampleRanksTheLanguageFirst(@TempDir Path store) {
    Path example = Cli.ROOT.resolve("examples/data/jdk-packages.tsv");
    assertThat(Cli.run("ingest", store, example, "--run", "pagerank", "--top", 1).values())
        .containsOnlyKeys("java.lang");
  }
}
