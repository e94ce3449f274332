package dev.varve.platform.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.core.BadInputException;
import dev.varve.core.DamageException;
import dev.varve.platform.Machine;
import dev.varve.platform.Medium;
import dev.varve.platform.RealMachine;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every medium must do. */
class MediumTest {
  private static final int BYTES = 300 << 10;

  @TempDir Path directory;
  private final Machine machine = new RealMachine();
  private final byte[] content = new byte[BYTES];

  MediumTest() {
    new Random(1).nextBytes(content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl", "memory"})
  void aNewRegionIsZerosAndShowsWritesAcrossItsExtents(String name) {
    try (Region region = region(medium(name))) {
      region.reserve(BYTES);
      assertThat(read(region)).containsOnly(0);

      fill(region);

      assertThat(read(region)).isEqualTo(content);
      assertThat(region.size()).isEqualTo(BYTES);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl", "memory"})
  void onlyWholeAlignedLinesAreWritten(String name) {
    try (Region region = region(medium(name));
        Block block = Block.allocate(512)) {
      region.reserve(1024);

      assertThatThrownBy(() -> region.write(64, block.address(), 256))
          .hasMessageContaining("not whole lines");
      assertThatThrownBy(() -> region.write(0, block.address(), 300))
          .hasMessageContaining("not whole lines");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl", "memory"})
  void anInterruptedThreadCanGrowAndWriteIt(String name) {
    try (Region region = region(medium(name))) {
      Thread.currentThread().interrupt();
      fill(region);

      assertThat(Thread.interrupted()).isTrue();
      assertThat(read(region)).isEqualTo(content);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl"})
  void whatOneMediumWroteOpensOnEachOther(String name) {
    try (Region region = region(medium(name))) {
      fill(region);
    }
    for (String other : List.of("file", "pmem", "llpl")) {
      try (Region region = region(medium(other))) {
        region.openUpTo(BYTES);
        assertThat(read(region)).isEqualTo(content);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "pmem", "llpl"})
  void aCutMissingOrForeignExtentIsDamage(String name) throws IOException {
    try (Region region = region(medium(name))) {
      fill(region);
    }
    try (RandomAccessFile file =
        new RandomAccessFile(directory.resolve("region.3").toFile(), "rw")) {
      file.setLength(10_000);
    }
    assertDamage(name, "region.3 is damaged at offset 10000: the file is cut short");
    Files.delete(directory.resolve("region.1"));
    assertDamage(name, "region.1 is damaged at offset 0: the file is missing");
    Files.copy(directory.resolve("region.0"), directory.resolve("region.1"));
    assertDamage(name, "region.1 is damaged at offset 0: it holds the content of another file");
  }

  private void assertDamage(String name, String message) {
    try (Region region = region(medium(name))) {
      assertThatThrownBy(() -> region.openUpTo(BYTES))
          .isInstanceOf(DamageException.class)
          .hasMessageContaining(message);
    }
  }

  private Medium medium(String name) {
    try {
      return machine.medium(name, List.of(directory));
    } catch (BadInputException e) {
      assumeTrue(false, e.getMessage());
      throw e;
    }
  }

  private Region region(Medium medium) {
    return new Region(medium, directory.resolve("region"), FileHeader.Kind.ARENA, 7, BYTES);
  }

  private void fill(Region region) {
    try (Block block = Block.allocate(BYTES)) {
      Memory.write(content, 0, block.address(), BYTES);
      region.reserve(BYTES);
      region.write(0, block.address(), 256);
      region.write(256, block.address() + 256, BYTES - 256);
      region.drain();
      region.sync(0, BYTES);
    }
  }

  private static byte[] read(Region region) {
    try (Block block = Block.allocate(BYTES)) {
      region.read(0, block.address(), BYTES);
      byte[] bytes = new byte[BYTES];
      Memory.read(block.address(), bytes, 0, BYTES);
      return bytes;
    }
  }
}
