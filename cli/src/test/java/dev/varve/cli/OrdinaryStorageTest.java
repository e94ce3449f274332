package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.varve.Varve;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Without emulation, a cache flush makes nothing durable in the temporary directory. */
@Timeout(120)
class OrdinaryStorageTest {
  @TempDir Path directory;

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"pmem", "llpl"})
  void aMediumForPersistentMemoryIsRefused(String medium) throws Exception {
    Launcher launcher = Launcher.install(directory.resolve("home"));
    Path edges = Files.writeString(directory.resolve("edges.tsv"), "3 4\n");
    Path store = directory.resolve("store");

    Cli.Outcome creating = unemulated(launcher, "ingest", store, edges, "--medium", medium);
    assumeFalse(creating.err().contains("needs libpmem"), creating.err());
    creating.fails(2, store + " is not on persistent memory", "the " + medium + " medium");
    assertThat(Varve.exists(store)).isFalse();

    Cli.pipe("1 2\n", "ingest", store, "-", "--medium", "pmem").ok();
    unemulated(launcher, "ingest", store, edges, "--medium", medium)
        .fails(2, "is not on persistent memory");
    assertThat(Cli.run("export", store).rows()).containsExactly("1 2");
  }

  private static Cli.Outcome unemulated(Launcher launcher, Object... arguments)
      throws IOException, InterruptedException {
    ProcessBuilder command = launcher.command(arguments);
    command.environment().remove("PMEM_IS_PMEM_FORCE");
    return Launcher.finish(command);
  }
}
