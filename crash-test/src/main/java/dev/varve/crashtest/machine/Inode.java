package dev.varve.crashtest.machine;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;

/** The bytes of a file: those that a process sees, and those on the device. */
final class Inode implements Entry {
  static final int SECTOR = 512;

  private record Mapping(long address, int size) {}

  private final List<Mapping> mappings = new ArrayList<>();
  private final BitSet dirtySectors = new BitSet();
  private byte[] live = {};
  private byte[] durable = {};
  private int size;
  private int durableSize;

  /** Whether the two may differ outside the dirty sectors. */
  private boolean diverged;

  int size() {
    return size;
  }

  void read(int position, long address, int bytes) {
    Memory.write(live, position, address, bytes);
  }

  boolean isZero(int position, int bytes) {
    return position + bytes > size
        || Arrays.equals(live, position, position + bytes, new byte[bytes], 0, bytes);
  }

  /** Lengthens the file with zeros, which the device does not have yet. */
  void extend(int length) {
    if (length > live.length) {
      int capacity = (int) Memory.align(Math.max(length, live.length * 3L / 2), Memory.PAGE);
      live = Arrays.copyOf(live, capacity);
      durable = Arrays.copyOf(durable, capacity);
    }
    if (length > size) {
      dirtySectors.set(size / SECTOR, Math.ceilDiv(length, SECTOR));
      size = length;
    }
  }

  /** Writes through the page cache. */
  void write(int position, long address, int bytes) {
    if (bytes > 0) {
      extend(position + bytes);
      dirtySectors.set(position / SECTOR, Math.ceilDiv(position + bytes, SECTOR));
      show(position, address, bytes);
    }
  }

  /** Writes as a processor does to persistent memory. Only {@link #persist} makes that durable. */
  void store(int position, long address, int bytes) {
    diverged = true;
    show(position, address, bytes);
  }

  void persist(int position, int bytes) {
    System.arraycopy(live, position, durable, position, bytes);
  }

  void sync() {
    dirtySectors.stream().forEach(sector -> persist(sector * SECTOR, SECTOR));
    dirtySectors.clear();
    durableSize = size;
  }

  /** Takes the dirty sectors for clean without writing them. */
  void forgetDirtySectors() {
    dirtySectors.clear();
    diverged = true;
  }

  @Override
  public void cutPower(RandomGenerator random) {
    if (!diverged && dirtySectors.isEmpty()) {
      return;
    }
    Survival survival = Survival.draw(random);
    for (int at = 0; at < size; at += SECTOR) {
      if (!dirtySectors.get(at / SECTOR)) {
        keepSomeWords(at, survival);
      } else if (survival.keeps()) {
        persist(at, SECTOR);
      }
    }
    dirtySectors.stream().forEach(sector -> garble(sector * SECTOR, survival));
    size = survival.keeps() ? size : random.nextBoolean() ? durableSize : between(random);
    Arrays.fill(durable, size, durable.length, (byte) 0);
    System.arraycopy(durable, 0, live, 0, live.length);
    dirtySectors.clear();
    durableSize = size;
    diverged = false;
  }

  /** Returns a copy in native memory that follows later writes. */
  Block map(Runnable onClose) {
    Block memory = allocate(size);
    Mapping mapping = new Mapping(memory.address(), size);
    read(0, mapping.address, size);
    mappings.add(mapping);
    return new Block(
        mapping.address,
        size,
        () -> {
          mappings.remove(mapping);
          memory.close();
          onClose.run();
        });
  }

  /** The store evicts large mappings, which only memory with a real file behind it survives. */
  private static Block allocate(int bytes) {
    if (bytes >= Block.HUGE_PAGE) {
      Pages pages = Pages.onDisk(Path.of(System.getProperty("java.io.tmpdir")), bytes);
      return new Block(pages.address(), bytes, pages::discard);
    }
    Arena arena = Arena.ofConfined();
    return new Block(arena.allocate(Math.max(1, bytes), Long.BYTES).address(), bytes, arena::close);
  }

  private void show(int position, long address, int bytes) {
    Memory.read(address, live, position, bytes);
    for (Mapping mapping : mappings) {
      if (position < mapping.size) {
        read(position, mapping.address + position, Math.min(bytes, mapping.size - position));
      }
    }
  }

  private void keepSomeWords(int sector, Survival survival) {
    if (!Arrays.equals(live, sector, sector + SECTOR, durable, sector, sector + SECTOR)) {
      for (int at = sector; at < sector + SECTOR; at += Long.BYTES) {
        if (survival.keeps()) {
          persist(at, Long.BYTES);
        }
      }
    }
  }

  /** A device writes whole pages, so the noise may hit any sector of the page that was written. */
  private void garble(int sector, Survival survival) {
    if (!survival.keeps() && survival.garbles()) {
      byte[] noise = new byte[SECTOR];
      survival.random().nextBytes(noise);
      int hit = (sector & -Memory.PAGE) + survival.random().nextInt(Memory.PAGE / SECTOR) * SECTOR;
      System.arraycopy(noise, 0, durable, hit, SECTOR);
    }
  }

  private int between(RandomGenerator random) {
    return Math.max(durableSize, random.nextInt(durableSize, size + 1) & -SECTOR);
  }
}
