package dev.varve.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.platform.RealMachine;
import dev.varve.platform.media.FileMedium;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTest {
  private static final int CAPACITY = 2 << 20;
  private static final int UNIT = 4096;

  @TempDir Path directory;
  private Ring ring;
  private LogWriter writer;
  private long version;

  @BeforeEach
  void start() {
    ring = ring();
    writer = new LogWriter(ring);
  }

  @AfterEach
  void stop() {
    writer.close();
    ring.close();
  }

  @Test
  void groupsReadBackOverManyLapsAndNoEarlierLapPassesAsNew() {
    Random random = new Random(1);
    while (writer.durable() < 5L * CAPACITY) {
      List<byte[]> bodies = new ArrayList<>();
      for (int frames = 1 + random.nextInt(3); frames > 0; frames--) {
        bodies.add(new byte[random.nextInt(1 + random.nextInt(CAPACITY / 4))]);
        random.nextBytes(bodies.getLast());
      }
      long from = writer.durable();
      writer.release(from);
      write(bodies);

      LogReader.Scan scan = scan(from, version - bodies.size());
      assertThat(scan).isEqualTo(new LogReader.Scan(writer.durable(), version, Optional.empty()));
      assertThat(bodiesFrom(from)).containsExactlyElementsOf(bodies);
    }
  }

  @Test
  void aFullRingHasRoomOnlyAfterARelease() {
    while (writer.hasRoom(UNIT * 100)) {
      write(List.of(new byte[UNIT * 99]));
    }
    assertThat(writer.durable()).isEqualTo(500 * UNIT);
    writer.release(100 * UNIT);
    assertThat(writer.hasRoom(UNIT * 112)).isTrue();
    assertThat(writer.hasRoom(UNIT * 112 + 1)).isFalse();
  }

  @Test
  void aBadFrameInTheLastGroupIsTheTornTail() throws IOException {
    write(List.of(new byte[100]));
    write(List.of(new byte[100], new byte[100], new byte[100]));
    flip(UNIT + Frame.sizeFor(100) + 50);

    assertThat(scan(0, 0).version()).isEqualTo(2);
    assertThat(scan(0, 0).damage()).isEmpty();
  }

  @Test
  void aBadFrameThatALaterGroupKnewAsDurableIsDamage() throws IOException {
    for (int i = 0; i < 3; i++) {
      write(List.of(new byte[100]));
    }
    flip(UNIT + 9);

    assertThat(scan(0, 0).damage())
        .hasValueSatisfying(damage -> assertThat(damage.offset()).isEqualTo(2 * UNIT));
  }

  @Test
  void aMissingLastExtentIsDamage() throws IOException {
    for (int i = 0; i < 5; i++) {
      write(List.of(new byte[100]));
    }
    Files.delete(extent(1));

    assertThat(scan(0, 0).damage())
        .hasValueSatisfying(damage -> assertThat(damage.file()).isEqualTo(extent(1)));
  }

  private Ring ring() {
    return new Ring(new FileMedium(new RealMachine().disk()), directory, 1, CAPACITY);
  }

  private Path extent(int number) {
    return directory.resolve("log-0000000000000001." + number);
  }

  private void write(List<byte[]> bodies) {
    writer.reserve(bodies.stream().mapToLong(body -> Frame.sizeFor(body.length)).sum());
    for (int i = 0; i < bodies.size(); i++) {
      writer.begin(++version, bodies.get(i).length, i == bodies.size() - 1);
      writer.put(bodies.get(i));
      writer.end();
    }
    writer.commit();
  }

  private LogReader.Scan scan(long from, long before) {
    try (Ring reopened = ring();
        LogReader reader = new LogReader(reopened)) {
      return reader.scan(from, before, false);
    }
  }

  private List<byte[]> bodiesFrom(long from) {
    List<byte[]> bodies = new ArrayList<>();
    try (LogReader reader = new LogReader(ring);
        Block copy = Block.allocate(CAPACITY)) {
      for (long position = from;
          position < writer.durable();
          position = reader.frame(position).end()) {
        Frame frame = reader.frame(position);
        ring.read(frame.body(), copy.address(), frame.bodyBytes());
        bodies.add(new byte[frame.bodyBytes()]);
        Memory.read(copy.address(), bodies.getLast(), 0, frame.bodyBytes());
      }
    }
    return bodies;
  }

  private void flip(long position) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(extent(0).toFile(), "rw")) {
      file.seek(UNIT + position);
      int old = file.read();
      file.seek(UNIT + position);
      file.write(old ^ 1);
    }
  }
}
