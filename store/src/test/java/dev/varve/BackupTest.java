package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.Batch;
import dev.varve.core.Combine;
import dev.varve.core.Key;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackupTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"FILE,false", "PMEM,false", "LLPL,false", "MEMORY,false", "FILE,true"})
  void aBackupOfAnyMediumHasEveryCommitInOneDirectory(Medium medium, boolean batteryBacked) {
    Stores.assumeAvailable(medium, directory);
    Model model = new Model(true, false);
    Random random = new Random(1);
    Options options =
        Options.defaults()
            .medium(medium)
            .batteryBacked(batteryBacked)
            .pmemDirs(List.of(directory.resolve("p0"), directory.resolve("p1")))
            .chunkDirs(List.of(directory.resolve("c0"), directory.resolve("c1")));
    try (Varve store = Varve.open(directory.resolve("store"), options)) {
      for (Runnable stage :
          List.<Runnable>of(
              () -> store.snapshot(SnapshotOptions.defaults().name("first")),
              store::compact,
              store::flushAll,
              () -> {})) {
        store.commit(model.change(random, 1000, 3000));
        stage.run();
      }
      assertThat(store.backup(directory.resolve("backup"))).isEqualTo(4);
    }
    try (Varve copy =
        Varve.open(directory.resolve("backup"), Options.defaults().medium(Medium.FILE))) {
      model.assertEquals(copy.view());
      assertThat(copy.positions()).isEqualTo(model.positions);
      assertThat(copy.openSnapshot("first").version()).isEqualTo(1);
      assertThat(copy.status().arenas())
          .allMatch(arena -> arena.directory().equals(directory.resolve("backup")));
    }
  }

  @Test
  void aRepeatedBackupCopiesOnlyNewRunsAndDropsOldOnes() throws IOException {
    Path backup = directory.resolve("backup");
    try (Varve store = Varve.open(directory.resolve("store"))) {
      store.commit(StoreTest.path(0, 5000));
      store.snapshot().close();
      store.backup(backup);
      Path base = Stores.files(backup, "run").getFirst();
      Files.setLastModifiedTime(base, FileTime.fromMillis(0));
      store.commit(new Batch().add(0, 7));
      store.snapshot().close();

      store.backup(backup);
      assertThat(Files.getLastModifiedTime(base).toMillis()).isZero();
      assertThat(Maintenance.verify(backup)).isEqualTo(2);

      store.snapshot(SnapshotOptions.defaults().full(true)).close();
      store.backup(backup);
      assertThat(base).doesNotExist();
    }
  }

  @Test
  void aBackupOverwritesNothingButAnOlderBackup() throws IOException {
    Path store = directory.resolve("store");
    Path backup = directory.resolve("backup");
    Varve.open(directory.resolve("other")).close();
    Files.createSymbolicLink(directory.resolve("link"), store);
    try (Varve open = Varve.open(store)) {
      open.backup(backup);
      open.commit(new Batch().add(1, 2));
    }

    assertThatThrownBy(() -> Maintenance.backup(store, directory))
        .hasMessageContaining("is not empty");
    assertThatThrownBy(() -> Maintenance.backup(store, directory.resolve("other")))
        .hasMessageContaining("no backup of");
    assertThatThrownBy(() -> Maintenance.backup(store, directory.resolve("link")))
        .hasMessageContaining("the store itself");
    assertThatThrownBy(() -> Maintenance.backup(backup, store))
        .hasMessageContaining("commits of its own");
    assertThat(Maintenance.verify(store)).isEqualTo(1);
  }

  @Test
  void aBackupReplacesNoCommitThatOnlyItsDestinationHas() throws IOException {
    Path store = directory.resolve("store");
    Path old = directory.resolve("old");
    Path newer = directory.resolve("newer");
    Path crashed = directory.resolve("crashed");
    try (Varve open = Varve.open(store, Options.defaults().medium(Medium.FILE))) {
      open.commit(new Batch().add(1, 2));
      open.backup(old);
      open.commit(new Batch().add(2, 3));
      open.backup(newer);
      assertThatThrownBy(() -> Maintenance.backup(old, newer)).hasMessageContaining("newer than");
      try (Varve copy = Varve.open(old)) {
        copy.commit(new Batch().add("only", "here"));
        Files.createDirectory(crashed);
        try (Stream<Path> files = Files.list(old)) {
          for (Path file : files.filter(each -> !each.endsWith("lock")).toList()) {
            Files.copy(file, crashed.resolve(file.getFileName()));
          }
        }
      }
      for (Path written : List.of(old, crashed)) {
        assertThatThrownBy(() -> open.backup(written)).hasMessageContaining("commits of its own");
        try (VarveReader reader = VarveReader.open(written);
            View view = reader.view()) {
          assertThat(view.outNeighbors("only")).containsExactly(Key.of("here"));
        }
      }
      try (Varve renumbered = Varve.open(newer)) {
        renumbered.snapshot(SnapshotOptions.defaults().full(true)).close();
      }
      open.commit(new Batch().add(3, 4));
      assertThat(open.backup(newer)).isEqualTo(3);
      assertThat(newer.toFile().list((_, name) -> name.startsWith("backup")))
          .containsExactly("backup.at-3");
    }
  }

  @Test
  void repairKeepsThePositionsOfAStoreThatCounts() throws IOException {
    Path store = directory.resolve("store");
    try (Varve open = Varve.open(store, Options.defaults().combine(Combine.COUNT))) {
      open.commit(StoreTest.path(0, 5000).position("file", 5000));
      open.snapshot().close();
    }
    for (Path run : Stores.files(store, "run")) {
      Files.delete(run);
    }
    assertThat(Maintenance.repair(store, directory.resolve("copy")).toString())
        .contains("count events twice");
    try (Varve copy = Varve.open(directory.resolve("copy"))) {
      assertThat(copy.position("file")).hasValue(5000);
    }
  }
}
