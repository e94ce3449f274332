package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the manual's pages on the command to what it does. */
class ManualTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```console\n(.*?)```");
  private static final Pattern STEP = Pattern.compile("(?m)^\\$ (.*)\n((?:[^$].*\n)*)");

  /** Runs each line after a $ in a shell. The lines below it are its output, up to a "...". */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"command.md", "formats.md"})
  void theCommandsPrintWhatIsShown(String page, @TempDir Path directory) throws Exception {
    Launcher launcher = Launcher.install(directory.resolve("home"));
    Files.createSymbolicLink(
        directory.resolve("examples"), Cli.ROOT.resolve("examples").toAbsolutePath());
    int steps = 0;
    for (Matcher block = BLOCK.matcher(Files.readString(Cli.ROOT.resolve("docs").resolve(page)));
        block.find(); ) {
      for (Matcher step = STEP.matcher(block.group(1)); step.find(); steps++) {
        Path script = Files.writeString(directory.resolve("step.sh"), step.group(1));
        ProcessBuilder shell =
            launcher.command().command("sh", script.toString()).directory(directory.toFile());
        shell
            .environment()
            .merge(
                "PATH", launcher.script().getParent().toString(), (path, bin) -> bin + ":" + path);
        String out = Launcher.finish(shell).ok().out();
        String shown = step.group(2);
        if (shown.endsWith("...\n")) {
          assertThat(out).as(step.group(1)).startsWith(shown.replace("...\n", ""));
        } else {
          assertThat(out).as(step.group(1)).isEqualTo(shown);
        }
      }
    }
    assertThat(steps).isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ingest",
        "snapshot",
        "snapshots",
        "info",
        "neighbors",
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
