package dev.varve.crashtest.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Extent;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The machine must lose all that a real one may, and nothing else. */
class SimulatedMachineTest {
  private static final Path ROOT = Path.of("/");
  private static final Path FILE = Path.of("/file.0");
  private static final Path OTHER = Path.of("/other");

  private final Block page = Block.allocate(Memory.PAGE);
  private Faults faults;
  private SimulatedMachine machine;
  private Disk disk;

  @AfterEach
  void free() {
    page.close();
  }

  @Test
  void anySubsetOfUnfencedWordsSurvives() {
    Set<List<Long>> outcomes =
        outcomes(
            () -> {
              FileHeader header = new FileHeader(FileHeader.Kind.LOG, 1, Memory.PAGE);
              try (Extent extent = machine.medium("pmem", List.of()).create(FILE, header)) {
                extent.write(0, filledWith(1), 256);
                extent.drain();
                extent.write(0, filledWith(2), 256);
              }
              end(InjectedFault.POWER_CUT);
              return List.of(word(FileHeader.BYTES), word(FileHeader.BYTES + 8));
            });

    assertThat(outcomes)
        .containsOnly(List.of(1L, 1L), List.of(1L, 2L), List.of(2L, 1L), List.of(2L, 2L));
  }

  @Test
  void unsyncedSectorsOutliveAKillAndAreThenKeptDroppedOrGarbled() {
    Set<Long> outcomes =
        outcomes(
            () -> {
              try (DiskFile file = durableFile()) {
                file.write(0, filledWith(2), Memory.PAGE);
              }
              end(InjectedFault.KILL);
              assertThat(word(0)).isEqualTo(2);
              end(InjectedFault.POWER_CUT);
              assertThat(word(Memory.PAGE)).as("the next page").isEqualTo(1);
              return word(0) == 1 || word(0) == 2 ? word(0) : -1;
            });

    assertThat(outcomes).containsOnly(1L, 2L, -1L);
  }

  @Test
  void aSyncAfterAFailedOneDoesNotMakeUpForIt() {
    Set<Long> outcomes =
        outcomes(
            () -> {
              try (DiskFile file = durableFile()) {
                file.write(0, filledWith(2), Memory.PAGE);
                faults.plan(InjectedFault.FAILED_SYNC, InjectedFault.FAILED_SYNC.places(), 0);
                assertThatThrownBy(file::sync).isInstanceOf(Faults.Injected.class);
                file.sync();
              }
              end(InjectedFault.POWER_CUT);
              return word(0);
            });

    assertThat(outcomes).containsOnly(1L, 2L);
  }

  @Test
  void unsyncedNamesVanishOneByOneButARenameIsAtomic() {
    Set<String> outcomes =
        outcomes(
            () -> {
              durableFile().close();
              disk.rename(FILE, OTHER);
              disk.createDirectory(Path.of("/new"));
              end(InjectedFault.POWER_CUT);
              return String.join(" ", disk.list(ROOT));
            });

    assertThat(outcomes).containsOnly("file.0", "other", "file.0 new", "new other");
  }

  @Test
  void aProcessThatHasEndedChangesNothing() {
    boot(0);
    durableFile().close();
    faults.crash(InjectedFault.KILL);

    assertThatThrownBy(() -> disk.delete(FILE)).isInstanceOf(Faults.Injected.class);
    assertThat(disk.exists(FILE)).isTrue();
  }

  @Test
  void aLargeMappingSurvivesEvictionAndFollowsWrites() {
    boot(0);
    try (DiskFile file = durableFile()) {
      file.write(2L * Block.HUGE_PAGE, filledWith(2), Memory.PAGE);
      try (Block mapping = file.map()) {
        file.write(0, filledWith(3), Memory.PAGE);
        mapping.evict();
        assertThat(Memory.getLong(mapping.address())).isEqualTo(3);
        assertThat(Memory.getLong(mapping.address() + 2L * Block.HUGE_PAGE)).isEqualTo(2);
      }
    }
  }

  private <T> Set<T> outcomes(Supplier<T> experiment) {
    Set<T> outcomes = new HashSet<>();
    for (int seed = 0; seed < 300; seed++) {
      boot(seed);
      outcomes.add(experiment.get());
    }
    return outcomes;
  }

  private void boot(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    faults = new Faults(random, _ -> {}, () -> false);
    machine = new SimulatedMachine(faults, random);
    disk = machine.disk();
  }

  private void end(InjectedFault fault) {
    faults.crash(fault);
    machine.restart();
  }

  /** Returns a file of two pages, in which each word is 1. */
  private DiskFile durableFile() {
    DiskFile file = disk.create(FILE);
    file.write(0, filledWith(1), Memory.PAGE);
    file.write(Memory.PAGE, filledWith(1), Memory.PAGE);
    file.sync();
    disk.syncDirectory(ROOT);
    return file;
  }

  private long filledWith(long word) {
    for (int at = 0; at < Memory.PAGE; at += Long.BYTES) {
      Memory.putLong(page.address() + at, word);
    }
    return page.address();
  }

  private long word(long position) {
    try (DiskFile file = disk.open(FILE, false)) {
      file.read(position, page.address(), Long.BYTES);
      return Memory.getLong(page.address());
    }
  }
}
