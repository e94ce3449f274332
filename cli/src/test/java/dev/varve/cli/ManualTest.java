package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the manual to what the command and the library have. */
class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]*))?\\)");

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
  void everyTypeOfTheApiIsInTheManual() throws Exception {
    List<String> words = new ArrayList<>();
    for (Path page : pages()) {
      words.addAll(List.of(Files.readString(page).split("\\W+", -1)));
    }
    assertThat(LibraryApi.types())
        .contains("Varve", "PageRank")
        .filteredOn(type -> !words.contains(type))
        .isEmpty();
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("%s %s", page, link.group()).exists();
        if (link.group(2) != null) {
          assertThat(anchors(target)).as("%s %s", page, link.group()).contains(link.group(2));
        }
      }
    }
  }

  @Test
  void theExampleRanksTheLanguageFirst(@TempDir Path store) {
    Path example = Cli.ROOT.resolve("examples/data/jdk-packages.tsv");
    assertThat(Cli.run("ingest", store, example, "--run", "pagerank", "--top", 1).values())
        .containsOnlyKeys("java.lang");
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("docs"))) {
      return Stream.concat(
              files.filter(file -> file.toString().endsWith(".md")),
              Stream.of("README.md", "CHANGELOG.md").map(Cli.ROOT::resolve))
          .toList();
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip())
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }
}
