package dev.varve.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunCheck;
import dev.varve.core.DamageException;
import dev.varve.core.StoreLockedException;
import dev.varve.platform.Disk;
import dev.varve.platform.Machine;
import dev.varve.platform.RealMachine;
import dev.varve.platform.file.FileHeader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store of format 2 that keeps time, as its files are. */
class MigrationTest {
  private static final Path GOLDEN =
      Path.of(System.getProperty("varve.root", ".."), "store/src/test/golden/format-2/steps-count");

  private final Machine machine = new RealMachine();
  private final Disk disk = machine.disk();

  @TempDir Path directory;
  private Path root;

  @BeforeEach
  void unpack() throws IOException {
    root = Files.createDirectory(directory.resolve("store"));
    try (ZipInputStream zip =
        new ZipInputStream(Files.newInputStream(GOLDEN.resolve("store.zip")))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        Files.copy(zip, directory.resolve(entry.getName()));
      }
    }
  }

  @Test
  void eachEdgeAndStepBecomesAnEventAndTheClockGetsItsField() throws IOException {
    Manifest old = ManifestFile.read(disk, root);
    Home home = new Home(disk, root, old.settings());
    assertThat(Migration.isNeeded(disk, root)).isTrue();

    Manifest next = Migration.run(machine, home, old, home);

    assertThat(Migration.isNeeded(disk, root)).isFalse();
    assertThat(ManifestFile.read(disk, root)).isEqualTo(next);
    assertThat(next.hot().checkpoint().positions()).containsOnlyKeys("stream");
    assertThat(next.hot().checkpoint().events().instant()).isPresent();
    assertThat(next.hot().generations()).isEmpty();
    assertThat(events(home, next)).isEqualTo(goldenEvents());
  }

  @Test
  void aReaderGetsOneCopyThatGoesWhenItCloses() throws IOException {
    Path copy;
    try (ReadableStore store = new ReadableStore(machine, root)) {
      copy = store.root();
      assertThat(copy).isNotEqualTo(root).isEqualTo(store.root());
      Manifest manifest = ManifestFile.read(disk, copy);
      assertThat(events(new Home(disk, copy, manifest.settings()), manifest))
          .isEqualTo(goldenEvents());
    }
    assertThat(copy).doesNotExist();
    assertThat(Migration.isNeeded(disk, root)).isTrue();
  }

  @Test
  void aReaderIsRefusedBesideAWriterOfTheEarlierFormat() {
    try (Disk.Lock _ = disk.lockForWriting(Home.lockFile(root));
        ReadableStore store = new ReadableStore(machine, root)) {
      assertThatThrownBy(store::root)
          .isInstanceOf(StoreLockedException.class)
          .hasMessageContaining("earlier format");
    }
  }

  @Test
  void damageLeavesTheStoreInTheEarlierFormat() throws IOException {
    Manifest old = ManifestFile.read(disk, root);
    Home home = new Home(disk, root, old.settings());
    Path spill = home.runFiles().index(old.cold().newest().timed().spills().getLast());
    byte[] bytes = Files.readAllBytes(spill);
    bytes[FileHeader.BYTES] ^= 1;
    Files.write(spill, bytes);

    assertThatThrownBy(() -> Migration.run(machine, home, old, home))
        .isInstanceOf(DamageException.class);
    assertThat(ManifestFile.read(disk, root)).isEqualTo(old);
    try (ReadableStore store = new ReadableStore(machine, root)) {
      assertThatThrownBy(store::rootToRepair).hasMessageContaining("the release that wrote it");
    }
  }

  private static long goldenEvents() throws IOException {
    return Files.readAllLines(GOLDEN.resolve("current.tsv")).stream()
        .filter(line -> line.contains("\t"))
        .count();
  }

  private static long events(Home home, Manifest manifest) {
    long events = 0;
    for (Manifest.Spill spill : manifest.cold().spills()) {
      Run run = new Run(home.runFiles(), spill.run(), home.settings().shape());
      RunCheck.verify(run);
      events += run.records();
      run.release();
    }
    return events;
  }
}
