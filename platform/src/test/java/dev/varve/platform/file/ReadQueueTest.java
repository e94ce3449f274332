package dev.varve.platform.file;

import static dev.varve.platform.memory.Memory.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.varve.core.DamageException;
import dev.varve.platform.DiskFile;
import dev.varve.platform.RealMachine;
import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One suite for both readers. Where the kernel gives no io_uring, both are the pool. */
class ReadQueueTest {
  private static final int PAGES = 600;

  @TempDir Path directory;
  private final Block memory = Block.allocate((long) PAGES * PAGE);
  private DiskFile file;

  static Stream<Named<Supplier<ReadQueue>>> queues() {
    return Stream.of(Named.of("the best", ReadQueue::open), Named.of("the pool", PoolQueue::new));
  }

  @BeforeEach
  void write() throws IOException {
    file = new RealMachine().disk().open(numbered(0), false);
  }

  @AfterEach
  void close() {
    file.close();
    memory.close();
  }

  @ParameterizedTest
  @MethodSource("queues")
  void moreReadsThanFitInFlightAllArrive(Supplier<ReadQueue> kind) {
    try (DirectFile direct = DirectFile.of(file)) {
      readsEveryPage(kind, direct);
    }
  }

  @ParameterizedTest
  @MethodSource("queues")
  void aFileThatRefusesDirectReadsIsReadPlainly(Supplier<ReadQueue> kind) {
    readsEveryPage(kind, new DirectFile(file, -1));
  }

  @ParameterizedTest
  @MethodSource("queues")
  void aReadThatFailsIsRepeatedPlainly(Supplier<ReadQueue> kind) {
    assumeTrue(Native.AVAILABLE);
    // Every read of a directory fails.
    try (DirectFile failing = new DirectFile(file, Linux.open(directory, 0))) {
      readsEveryPage(kind, failing);
    }
  }

  @ParameterizedTest
  @MethodSource("queues")
  void aDeletedFileIsNotConfusedWithItsSuccessor(Supplier<ReadQueue> kind) throws IOException {
    boolean possible;
    try (DirectFile named = DirectFile.of(file)) {
      possible = named.isDirect();
    }
    Files.delete(file.path());
    numbered(7);
    try (DirectFile direct = DirectFile.of(file)) {
      assertThat(direct.isDirect()).isEqualTo(possible);
      readsEveryPage(kind, direct);
    }
  }

  @ParameterizedTest
  @MethodSource("queues")
  void aShortReadIsDamageAtTheEndOfTheFile(Supplier<ReadQueue> kind) {
    try (DirectFile direct = DirectFile.of(file);
        ReadQueue queue = kind.get()) {
      assertThatThrownBy(
              () -> {
                queue.read(3, direct, (PAGES - 1L) * PAGE, memory.address(), 3 * PAGE);
                queue.await(3);
              })
          .isInstanceOf(DamageException.class)
          .hasMessageContaining("offset " + PAGES * PAGE + ": the file ends too soon");
    }
  }

  @ParameterizedTest
  @MethodSource("queues")
  void closingWaitsForReadsInFlight(Supplier<ReadQueue> kind) {
    try (DirectFile direct = DirectFile.of(file);
        ReadQueue queue = kind.get()) {
      queue.read(0, direct, 0, memory.address(), PAGES * PAGE);
      queue.submit();
    }
    assertThat(Memory.getInt(memory.address() + (PAGES - 1L) * PAGE)).isEqualTo(PAGES);
  }

  private void readsEveryPage(Supplier<ReadQueue> kind, DirectFile direct) {
    try (ReadQueue queue = kind.get()) {
      for (long page = 0; page < PAGES; page++) {
        long address = memory.address() + (PAGES - 1 - page) * PAGE;
        queue.read((int) page % 2, direct, page * PAGE, address, PAGE);
      }
      queue.submit();
      for (int group = 1; group >= 0; group--) {
        queue.await(group);
        for (int page = group; page < PAGES; page += 2) {
          assertThat(Memory.getInt(memory.address() + (PAGES - 1L - page) * PAGE))
              .isEqualTo(page + 1);
        }
      }
    }
  }

  /** Writes a file whose pages start with their numbers from {@code before + 1} on. */
  private Path numbered(int before) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(PAGES * PAGE).order(ByteOrder.LITTLE_ENDIAN);
    for (int page = 0; page < PAGES; page++) {
      bytes.putInt(page * PAGE, before + page + 1);
    }
    return Files.write(directory.resolve("pages"), bytes.array());
  }
}
