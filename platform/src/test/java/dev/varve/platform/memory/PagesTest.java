package dev.varve.platform.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.platform.linux.Native;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(longs = {8, 20_000, 3_000_000})
  void discardingGivesEvenTheSmallestMemoryBack(long bytes) {
    assumeTrue(Native.AVAILABLE);
    Pages pages = Pages.allocate(bytes);
    Memory.putLong(pages.address(), 42);
    pages.discard();
    assertThat(Memory.getLong(pages.address())).isZero();
    assertThat(pages.size()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(longs = {8, 100_000, 3_000_000})
  void contentSurvivesEvictionAndAddressesSurviveDiscarding(long bytes) {
    for (Pages pages : new Pages[] {Pages.allocate(bytes), Pages.onDisk(directory, bytes)}) {
      long last = pages.address() + bytes - Long.BYTES;
      assertThat(Memory.getLong(last)).isZero();
      Memory.putLong(last, 42);
      pages.evict();
      assertThat(Memory.getLong(last)).isEqualTo(42);
      assertThat(directory).isEmptyDirectory();

      pages.discard();
      Memory.putLong(last, 43);
      assertThat(Memory.getLong(last)).isEqualTo(43);
      assertThat(pages.size()).isEqualTo(bytes);
    }
  }
}
