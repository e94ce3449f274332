package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.varve.Varve;
import dev.varve.core.BadInputException;
import dev.varve.platform.RealMachine;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills the real command. The pmem and llpl media are on emulated persistent memory. */
class KilledIngestTest {
  private static final int KILLED = 128 + 9;

  /** More than can be read before a kill: the writer waits once its acks fill the pipe. */
  private static final int ROWS_PER_KILL = 50_000;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = "file")
  void acknowledgedRowsSurviveAndResumeFinishes(String medium) throws Exception {
    killAndResume(medium, 1, new Random(medium.hashCode()));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"pmem", "llpl"})
  void acknowledgedRowsSurviveAndResumeFinishesOnEmulatedPmem(String medium) throws Exception {
    acknowledgedRowsSurviveAndResumeFinishes(medium);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl"})
  void theySurviveKillsInARowAlsoDuringRecovery(String medium) throws Exception {
    killAndResume(medium, 6, new Random(~medium.hashCode()));
  }

  private void killAndResume(String medium, int kills, Random random) throws Exception {
    try {
      new RealMachine().medium(medium, List.of(directory));
    } catch (BadInputException e) {
      abort(e.getMessage()); // Its libraries are not installed.
    }
    int rows = kills * ROWS_PER_KILL;
    Path store = directory.resolve("store");
    List<String> ingest =
        Cli.words(
            List.of("ingest", store, NumberedRows.write(directory.resolve("rows.tsv"), rows)),
            List.of("--resume", "--medium", medium, "--log-size", "256k", "--pmem-size", "4m"));
    ProcessBuilder command =
        Launcher.install(directory.resolve("home"))
            .command(ingest, "--acks", "--batch", 4, "--every", "100ms");
    int stored = 0;
    for (int kill = 0; kill < kills; kill++) {
      boolean atStart = kill % 3 == 1;
      int acknowledged =
          kill(command, atStart ? 0 : 1 + random.nextInt(1500), random.nextInt(atStart ? 900 : 10));
      int found = Varve.exists(store) ? NumberedRows.prefixIn(store) : 0;
      assertThat(found).isGreaterThanOrEqualTo(Math.max(acknowledged, stored));
      stored = found;
    }
    assertThat(stored).isBetween(1, rows - 1);

    assertThat(Cli.run(ingest).ok().err()).contains("after " + stored + " from before");
    assertThat(NumberedRows.prefixIn(store)).isEqualTo(rows);
  }

  /** Kills a process some time after so many acks, and returns the last that it got out. */
  private int kill(ProcessBuilder command, int acks, int millis) throws Exception {
    Path errors = directory.resolve("errors");
    Process process = command.redirectError(errors.toFile()).start();
    try (InputStream out = process.getInputStream()) {
      ByteArrayOutputStream printed = new ByteArrayOutputStream();
      for (int lines = 0, next; lines < acks && (next = out.read()) >= 0; ) {
        printed.write(next);
        lines += next == '\n' ? 1 : 0;
      }
      process.waitFor(millis, TimeUnit.MILLISECONDS);
      process.toHandle().destroyForcibly();
      out.transferTo(printed);
      assertThat(process.waitFor()).as(Files.readString(errors)).isEqualTo(KILLED);
      return NumberedRows.lastAck(printed.toString(UTF_8));
    } finally {
      process.destroyForcibly();
    }
  }
}
