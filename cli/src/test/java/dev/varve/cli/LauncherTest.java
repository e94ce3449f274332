package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LauncherTest {
  @TempDir Path directory;
  private Launcher launcher;

  @BeforeEach
  void install() throws IOException {
    launcher = Launcher.install(directory.resolve("with space"));
  }

  @Test
  void itRunsQuietlyThroughLinksInAnAsciiLocale() throws Exception {
    Files.createSymbolicLink(directory.resolve("first"), directory.relativize(launcher.script()));
    Files.createSymbolicLink(directory.resolve("second"), directory.resolve("first"));
    Cli.pipe("Zoë 東京\n", "ingest", directory.resolve("store"), "-").ok();
    ProcessBuilder shell =
        launcher.command().command("sh", "-c", "./second neighbors store $(printf 'Zo\\303\\253')");
    shell.directory(directory.toFile()).environment().put("LC_ALL", "C");
    assertThat(Launcher.finish(shell)).isEqualTo(new Cli.Outcome(0, "vertex\n東京\n", ""));
  }

  @Test
  void itBecomesTheJvmWhichClosesTheStoreOnASignal() throws Exception {
    Path store = directory.resolve("store");
    ProcessBuilder builder = launcher.command("ingest", store, "-", "--acks", "--medium", "memory");
    builder.environment().put("JAVA_OPTS", "-XX:+UseG1GC -Xmx80m");
    Process process = builder.start();
    try {
      process.outputWriter(UTF_8).append("1 2\n").flush();
      assertThat(process.inputReader(UTF_8).readLine()).isEqualTo("ack 1");
      assertThat(process.info().arguments().orElseThrow())
          .contains("-Xmx80m", Main.class.getName());
      process.toHandle().destroy();
      assertThat(process.waitFor()).isEqualTo(143);
    } finally {
      process.destroyForcibly();
    }
    assertThat(Cli.run("export", store).rows()).containsExactly("1 2");
  }

  @Test
  void aReaderThatLeavesEarlyIsNoError() throws Exception {
    ProcessBuilder shell =
        launcher
            .command()
            .command(
                "sh",
                "-c",
                "\"$0\" generate kronecker --scale 24 | head -1",
                launcher.script().toString());
    assertThat(Launcher.finish(shell)).isEqualTo(new Cli.Outcome(0, "source\ttarget\n", ""));
  }

  @Test
  void anOlderJdkIsPassedOverAndALackOfAnyIsExplained() throws Exception {
    Path old = Files.createDirectories(directory.resolve("old/bin")).getParent();
    Files.createSymbolicLink(old.resolve("bin/java"), Path.of("/bin/sh"));
    Files.writeString(old.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");
    String script = ". \"$0\"; use_jdk \"$1\"; echo \"$JAVA_HOME\"";
    String library = launcher.script().resolveSibling("jdk.sh").toString();
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", script, library, "java");
    shell.environment().put("JAVA_HOME", old.toString());
    shell
        .environment()
        .merge("PATH", System.getProperty("java.home") + "/bin", (path, jdk) -> jdk + ":" + path);
    assertThat(Path.of(Launcher.finish(shell).ok().out().strip()))
        .isEqualTo(Path.of(System.getProperty("java.home")).toRealPath());
    Launcher.finish(shell.command("sh", "-c", script, library, "no-such-tool"))
        .fails(1, "Java 25", "Install");
  }

  @Test
  void aCacheThatCannotBeMadeIsNoObstacleAndIsNotTriedAgain() throws Exception {
    Path lib = launcher.script().getParent().resolveSibling("lib");
    Path broken = Files.createDirectories(directory.resolve("jdk/bin"));
    Path java = Path.of(System.getProperty("java.home"));
    Files.copy(java.resolve("release"), broken.resolveSibling("release"));
    String script =
        "#!/bin/sh\ncase \"$*\" in *AOT*) echo >>'%s'; exit 1 ;; esac\nexec '%s' \"$@\"\n";
    Files.writeString(
        broken.resolve("java"), script.formatted(lib.resolve("tries"), java.resolve("bin/java")));
    assertThat(broken.resolve("java").toFile().setExecutable(true)).isTrue();
    ProcessBuilder help = launcher.command("--help");
    help.environment()
        .putAll(Map.of("VARVE_CACHE", "wait", "JAVA_HOME", broken.getParent().toString()));

    for (int run = 0; run < 2; run++) {
      assertThat(Launcher.finish(help).ok().err()).isEmpty();
    }
    assertThat(Files.readAllLines(lib.resolve("tries"))).hasSize(1);
  }
}
