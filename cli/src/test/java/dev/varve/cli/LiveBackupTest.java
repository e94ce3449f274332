package dev.varve.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Backs a store up from this process while another one writes it. */
@Timeout(300)
class LiveBackupTest {
  private static final int ROUNDS = 8;

  /** A round's rows and acks fit in the pipes, so neither process waits for the other. */
  private static final int ROWS = 2000;

  @TempDir Path directory;

  @Test
  void aBackupHasEveryCommitThatWasAcknowledgedBeforeItBegan() throws Exception {
    List<String> rows =
        Files.readAllLines(NumberedRows.write(directory.resolve("rows"), ROUNDS * ROWS));
    Path store = directory.resolve("store");
    Path errors = directory.resolve("errors");
    // The budgets are so small that the log wraps and checkpoints pass under the backups.
    Process writer =
        Launcher.install(directory.resolve("home"))
            .command(
                List.of("ingest", store, "-", "--acks", "--batch", 20, "--medium", "file"),
                List.of("--log-size", "256k", "--pmem-size", "4m"))
            .redirectError(errors.toFile())
            .start();
    try (BufferedReader acks = writer.inputReader(UTF_8)) {
      try (BufferedWriter input = writer.outputWriter(UTF_8)) {
        int acknowledged = 0;
        for (int round = 0; round < ROUNDS; round++) {
          int sent = (round + 1) * ROWS;
          input.append(String.join("\n", rows.subList(sent - ROWS, sent))).append('\n').flush();
          // In odd rounds the writer is idle, with its last commits only in the log.
          for (int goal = round % 2 == 1 ? sent : sent - ROWS + 1; acknowledged < goal; ) {
            String ack = acks.readLine();
            assertThat(ack).as(Files.readString(errors)).isNotNull();
            acknowledged = NumberedRows.lastAck(ack + "\n");
          }
          Path backup = directory.resolve(round < ROUNDS / 2 ? "backup" + round : "repeated");
          Cli.run("backup", store, backup).ok();
          assertThat(NumberedRows.prefixIn(backup)).isBetween(acknowledged, sent);
        }
      }
      assertThat(writer.waitFor()).as(Files.readString(errors)).isZero();
    } finally {
      writer.destroyForcibly();
    }
    assertThat(NumberedRows.prefixIn(store)).isEqualTo(ROUNDS * ROWS);
  }
}
