package dev.varve.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Shape;
import dev.varve.core.DamageException;
import dev.varve.core.Order;
import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyState;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Disk;
import dev.varve.platform.RealMachine;
import dev.varve.platform.file.FileNames;
import dev.varve.pmemstore.GenerationState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManifestTest {
  @TempDir Path root;
  private final Disk disk = new RealMachine().disk();

  @Test
  void itIsReadAsItWasWrittenAndEitherCopyIsEnough() throws IOException {
    Manifest manifest = manifest(10, 3, 5, 8);
    ManifestFile.write(disk, root, manifest);
    assertThat(ManifestFile.read(disk, root)).isEqualTo(manifest);

    byte[] whole = Files.readAllBytes(root.resolve("manifest"));
    for (int at : new int[] {4096 + 20, whole.length - 4096 + 20}) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 1;
      Files.write(root.resolve("manifest"), damaged);
      assertThatThrownBy(() -> ManifestFile.read(disk, root)).isInstanceOf(DamageException.class);
      assertThat(ManifestFile.salvage(disk, root)).contains(manifest);
    }
  }

  @Test
  void aCoverageNeedsOnlyTheTiersThatHaveItsCommits() {
    try (Coverage coverage = new Coverage()) {
      assertThat(coverage.trim(manifest(0, 3, 5, 8))).isEqualTo(manifest(0, 3, 5, 8));
      coverage.endsAt(9);

      assertThat(coverage.trim(manifest(0, 3, 5, 8)).hot().log().exists()).isTrue();
      assertThat(generations(coverage.trim(manifest(100, 3, 5, 12)))).containsExactly(5L, 12L);
      assertThat(generations(coverage.trim(manifest(200, 5, 12, 20)))).containsExactly(12L);
      assertThat(coverage.trim(manifest(200, 5, 12, 20)).hot().log().exists()).isFalse();
      assertThat(generations(coverage.trim(manifest(300, 12, 20, 21)))).isEmpty();
    }
  }

  @Test
  void aLogThatCouldNeverBeReadIsNeedlessAfterOneLap() {
    try (Coverage coverage = new Coverage()) {
      coverage.trim(manifest(0, 3, 5, 8));
      assertThat(coverage.trim(manifest(999, 3, 5, 20)).hot().log().exists()).isTrue();
      assertThat(coverage.trim(manifest(1000, 3, 5, 30)).hot().log().exists()).isFalse();
    }
  }

  /**
   * The store goes on to a later generation in the same files, with its run and its keys as they
   * were.
   */
  @ParameterizedTest
  @CsvSource({
    "arena, 21, true",
    "log, 9, true",
    "arena, 22, false",
    "run, 40, false",
    "keys, 1, false",
    "arena, 77, false"
  })
  void damageIsRealUnlessTheManifestHasGivenItsPartUp(String kind, long id, boolean overtaken) {
    ManifestFile.write(disk, root, manifest(0, 3, 5, 8));
    Supplier<Long> read =
        () ->
            Retries.untilWhole(
                disk,
                root,
                (_, manifest) -> {
                  if (manifest.hot().log().position() == 0) {
                    Manifest later = manifest(100, 5, 8, 9);
                    ManifestFile.write(
                        disk,
                        root,
                        later.with(
                            later
                                .hot()
                                .at(
                                    point(9),
                                    later.hot().log(),
                                    List.of(filled(8, 22, 8), filled(9, 21, 9)))));
                    throw new DamageException(FileNames.of(root, kind, id, ".0"), 0, "as planned");
                  }
                  return manifest.hot().checkpoint().version();
                });

    if (overtaken) {
      assertThat(read.get()).isEqualTo(9);
    } else {
      assertThatThrownBy(read::get).hasMessageContaining("as planned");
    }
  }

  @Test
  void theCatalogueKeepsNamesAndTheNewestOthers() {
    Manifest.Cold cold = manifest(0, 3, 5, 8).cold();
    for (long version = 4; version <= 8; version++) {
      cold = new KeptSnapshots(cold).publish(snapshot(version), BaseFormat.DEFAULT, 2);
      cold = version == 4 ? new KeptSnapshots(cold).name("four") : cold;
    }
    KeptSnapshots catalog = new KeptSnapshots(cold);

    assertThat(catalog.list()).extracting(SnapshotState::version).containsExactly(4L, 7L, 8L);
    assertThat(catalog.find("four")).isEqualTo(catalog.find("4"));
    assertThatThrownBy(() -> catalog.find("6")).hasMessageContaining("the newest are 8, 7, four");
    assertThat(new KeptSnapshots(catalog.drop("four")).list()).hasSize(2);
  }

  @Test
  void theLedgerDeletesWhatItNoLongerNamesButLeavesArenasToTheirPool() throws IOException {
    Manifest before = manifest(0, 3, 5, 8);
    Path run = Files.createFile(FileNames.of(root, "run", 40, ".index"));
    Path arena = Files.createFile(FileNames.of(root, "arena", 21, ".0.0"));
    Manifest after =
        before
            .with(before.hot().withoutFrozen(5))
            .with(
                new KeptSnapshots(before.cold())
                    .publish(snapshot(5).withRuns(List.of(41L)), BaseFormat.DEFAULT, 1));

    new Ledger(new Home(disk, root, before.settings()), before, true).update(_ -> after);

    assertThat(generations(ManifestFile.read(disk, root))).containsExactly(8L);
    assertThat(run).doesNotExist();
    assertThat(arena).exists();
  }

  private static List<Long> generations(Manifest manifest) {
    return manifest.hot().generations().stream().map(filled -> filled.end().version()).toList();
  }

  /**
   * Runs up to one version, a frozen generation up to the next, and an active one up to the last.
   */
  private static Manifest manifest(long logPosition, long settled, long frozen, long checkpoint) {
    Settings settings =
        new Settings(
            5,
            new Shape(true, false),
            false,
            new Settings.Spread(1, 1, false, false),
            "file",
            List.of(),
            List.of(),
            false,
            0,
            0,
            1);
    return new Manifest(
        settings,
        KeyState.empty(1, 2),
        List.of(),
        new Manifest.Hot(
            "file",
            false,
            point(checkpoint),
            new Manifest.Log(9, 1000, logPosition, false),
            List.of(filled(frozen, 21, frozen), filled(checkpoint, 22, checkpoint))),
        new Manifest.Cold(
            point(settled),
            snapshot(settled),
            List.of(),
            List.of(),
            new BaseFormat(Order.LOCALITY, true)));
  }

  private static Manifest.Filled filled(long id, long fileId, long end) {
    return new Manifest.Filled(
        new GenerationState(id, fileId, 4096, List.of(0L), List.of(0, 0)), point(end));
  }

  private static CommitPoint point(long version) {
    return new CommitPoint(
        version,
        KeyMark.EMPTY,
        Map.of("é", version),
        new EventState(version, 1, 2, 3, List.of("card")));
  }

  private static SnapshotState snapshot(long version) {
    return new SnapshotState(
        "",
        version,
        0,
        KeyMark.EMPTY,
        0,
        Instant.ofEpochSecond(version),
        List.of(40L),
        SnapshotState.Timed.NONE);
  }
}
