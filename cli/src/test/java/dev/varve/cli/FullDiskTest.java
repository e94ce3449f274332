package dev.varve.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.Medium;
import dev.varve.Options;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.cli.process.ExitStatus;
import dev.varve.core.Batch;
import dev.varve.core.DiskFullException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A file system that really is full: a small tmpfs, which only root can mount. */
@Tag("slow")
class FullDiskTest {
  private static final int MEBIBYTES = 48;
  private static final int ROWS = 300_000;

  @TempDir Path directory;
  private Path disk;
  private Path store;
  private Path ballast;
  private boolean mounted;

  @BeforeEach
  void mount() throws Exception {
    disk = Files.createDirectory(directory.resolve("disk"));
    store = disk.resolve("store");
    ballast = disk.resolve("ballast");
    Cli.Outcome mount =
        system("mount", "-t", "tmpfs", "-o", "size=" + MEBIBYTES + "m", "none", disk);
    mounted = mount.status() == 0;
    assumeTrue(mounted, mount.err());
  }

  @AfterEach
  void unmount() throws Exception {
    if (mounted) {
      system("umount", "--lazy", disk).ok(); // LLPL never gives its mappings back.
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FILE", "PMEM", "LLPL"})
  void ingestSaysSoAndResumesOnceThereIsRoom(Medium medium) throws Exception {
    Launcher launcher = Launcher.install(directory.resolve("home"));
    List<String> ingest =
        Cli.words(
            List.of("ingest", store, NumberedRows.write(directory.resolve("rows.tsv"), ROWS)),
            List.of("--medium", medium, "--log-size", "1m", "--pmem-size", "8m", "--batch", 500));
    leave(3 << 20);

    Cli.Outcome full =
        launcher.run(ingest, "--acks").fails(ExitStatus.FAILED, "no space left", "resume");
    assertThat(NumberedRows.prefixIn(store))
        .isEqualTo(NumberedRows.lastAck(full.out()))
        .isBetween(1, ROWS - 1);

    Files.delete(ballast);
    launcher.run(ingest, "--resume").ok();
    assertThat(NumberedRows.prefixIn(store)).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @EnumSource(names = {"FILE", "PMEM", "LLPL"})
  void anOpenStoreGoesOnOnceThereIsRoom(Medium medium) throws Exception {
    Options options = Options.defaults().medium(medium).logSize(1 << 20).pmemSize(8 << 20);
    long version;
    try (Varve varve = Varve.open(store, options)) {
      commit(varve, 20);
      varve.flushAll();
      leave(0);
      assertThatThrownBy(() -> commit(varve, 10_000))
          .isInstanceOf(DiskFullException.class)
          .hasMessageContainingAll("no space left", store.toString());
      assertThatThrownBy(varve::snapshot).isInstanceOf(DiskFullException.class);
      assertThat(varve.status().failure()).isEmpty();

      Files.delete(ballast);
      commit(varve, 500);
      varve.snapshot().close();
      version = varve.version();
    }
    Cli.run("verify", store).ok();
    try (Varve varve = Varve.open(store);
        View view = varve.view()) {
      assertThat(view.version()).isEqualTo(version);
      assertThat(view.edgeCount()).isEqualTo(100 * version);
    }
  }

  @Test
  void aFullTemporaryDirectoryIsNotBlamedOnTheFile() throws Exception {
    Path table = directory.resolve("edges.parquet");
    Path packed = directory.resolve("edges.parquet.gz");
    Cli.pipe("1 2\n", "ingest", store, "-").ok();
    Cli.run("export", store, "-o", table).ok();
    Cli.run("export", store, "-o", packed).ok();
    Launcher launcher = Launcher.install(directory.resolve("home"));
    leave(0);
    for (Path file : List.of(table, packed)) {
      ProcessBuilder ingest = launcher.command("ingest", directory.resolve("copy"), file);
      ingest.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + disk);
      Launcher.finish(ingest).fails(ExitStatus.FAILED, "the temporary directory " + disk);
    }
  }

  /** Commits so many times a hundred new edges. */
  private static void commit(Varve varve, int times) {
    for (int i = 0; i < times; i++) {
      Batch batch = new Batch();
      for (int target = 0; target < 100; target++) {
        batch.add(varve.version(), target);
      }
      varve.commit(batch);
    }
  }

  private void leave(int bytes) throws IOException {
    Files.write(ballast, new byte[(int) Files.getFileStore(disk).getUsableSpace() - bytes]);
  }

  private static Cli.Outcome system(Object... words) throws Exception {
    return Launcher.finish(new ProcessBuilder(Cli.words(words)));
  }
}
