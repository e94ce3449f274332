package dev.varve.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.core.DamageException;
import dev.varve.spark.rows.SliceRows;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A read of a closed run would not fail these tests but crash their JVM. */
class ClosingTest {
  @TempDir static Path store;
  private static Job job;

  @BeforeAll
  static void write() {
    Stores.write(store, Stores.SMALL, Stores.band(3_000, 10).add("ada", "grace"));
    job = new Job(List.of(store), Map.of("numPartitions", "1"));
  }

  @Test
  void anotherThreadMayCloseAReaderAtAnyTime() throws Exception {
    for (int round = 0; round < 30; round++) {
      var reader = job.start(0);
      CountDownLatch reading = new CountDownLatch(1);
      var task = CompletableFuture.runAsync(() -> readForever(reader, reading));
      reading.await();

      reader.close();

      assertThatThrownBy(task::join).hasRootCauseMessage("the reader is closed");
    }
  }

  @Test
  void anInterruptDisturbsNoRead() {
    Thread.currentThread().interrupt();
    try {
      assertThat(job.edges()).hasSize(30_001);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Timeout(60)
  void aBatchOutlivesTheMappingAndItsReaderReadsNoMore() throws Exception {
    List<Edge> expected = job.edges(0).subList(0, SliceRows.BATCH);
    var reader = job.start(0);
    reader.next();
    assertThat(isMapped()).isTrue();

    reader.close();
    reader.close();
    awaitUnmapping();

    List<Edge> read = new ArrayList<>();
    reader.get().rowIterator().forEachRemaining(row -> read.add(job.edge(row)));
    assertThat(read).isEqualTo(expected);
    assertThatThrownBy(reader::next).hasMessage("the reader is closed");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @Timeout(60)
  void aTaskKeepsTheShardThatItSharesWithAClosedOne(@TempDir Path own) throws Exception {
    List<Edge> edges = Stores.write(own, Stores.SMALL, Stores.band(1_000, 10));
    Job whole = new Job(List.of(own), Map.of("numPartitions", "1"));
    var readers = whole.startTwice(0);

    readers.getFirst().close();
    readers.getFirst().close();
    // Releases come in order, so the first reader's has happened when this later one has.
    job.start(0).close();
    awaitUnmapping();

    assertThat(Edge.sorted(whole.finish(readers.getLast()))).isEqualTo(Edge.sorted(edges));
  }

  @Test
  void damageFailsTheTaskWithItsPlace(@TempDir Path damaged) throws IOException {
    Stores.write(damaged, Stores.SMALL, Stores.band(1_000, 10));
    Path chunks;
    try (var files = Files.newDirectoryStream(damaged, "run-*.0")) {
      chunks = files.iterator().next();
    }
    try (RandomAccessFile file = new RandomAccessFile(chunks.toFile(), "rw")) {
      file.seek(10_000);
      file.writeInt(Integer.MAX_VALUE);
    }

    assertThatThrownBy(new Job(damaged)::edges)
        .isInstanceOf(DamageException.class)
        .hasMessageContaining(chunks + " is damaged at offset 8192");
  }

  private static boolean isMapped() throws IOException {
    return Files.readString(Path.of("/proc/self/maps")).contains(store.toString());
  }

  private static void awaitUnmapping() throws Exception {
    while (isMapped()) {
      Thread.sleep(20);
    }
  }

  private static void readForever(PartitionReader<ColumnarBatch> reader, CountDownLatch reading) {
    try {
      reading.countDown();
      while (true) {
        reader.next();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
