package dev.varve.keys;

import static dev.varve.platform.memory.Memory.PAGE;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.file.FileHeader;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Slab;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;

/**
 * An append-only stream of bytes, in pages of 4088 with a checksum behind. What was stored at
 * opening is read from its mapping, and what came since is in memory.
 *
 * <p>One thread appends and one persists, while any thread reads what it knows to be there. Numbers
 * are aligned to their size, so none crosses a page.
 */
final class KeyStream implements AutoCloseable {
  private static final int PAYLOAD = PAGE - Long.BYTES;
  private static final int PAGES_PER_WRITE = 64;

  private final Disk disk;
  private final Path path;
  private final long id;
  private final Slab slab;
  private final int mappedPages;
  private final Block mapping;
  private final int[] checked;
  private volatile long[] fresh = {};
  private long length;
  private int storedPages;

  /** Opens a stream of {@code length} bytes, of which the last are in {@code tail}. */
  KeyStream(Disk disk, Path path, long id, long length, ByteBuffer tail, Slab slab) {
    this.disk = disk;
    this.path = path;
    this.id = id;
    this.slab = slab;
    mappedPages = (int) (length / PAYLOAD);
    storedPages = mappedPages;
    checked = new int[mappedPages / Integer.SIZE + 1];
    mapping = mappedPages == 0 ? new Block(0, 0, () -> {}) : map();
    this.length = (long) mappedPages * PAYLOAD;
    byte[] rest = new byte[tail.remaining()];
    tail.duplicate().get(rest);
    append(rest, 0, rest.length);
  }

  private Block map() {
    try (DiskFile file = disk.open(path, false)) {
      FileHeader.read(file, FileHeader.Kind.KEYS, id);
      FileHeader.requireSize(file, offsetOf(mappedPages));
      return file.map();
    }
  }

  long length() {
    return length;
  }

  void appendLong(long value) {
    Memory.putLong(end(), value);
    length += Long.BYTES;
  }

  void appendInt(int value) {
    Memory.putInt(end(), value);
    length += Integer.BYTES;
  }

  void append(byte[] bytes, int from, int count) {
    for (int done = 0, piece; done < count; done += piece) {
      piece = piece(length, count - done);
      Memory.write(bytes, from + done, end(), piece);
      length += piece;
    }
  }

  void append(long source, long count) {
    for (long done = 0, piece; done < count; done += piece) {
      piece = piece(length, count - done);
      Memory.copy(source + done, end(), piece);
      length += piece;
    }
  }

  long getLong(long offset) {
    return Memory.getLong(address(offset));
  }

  byte getByte(long offset) {
    return Memory.getByte(address(offset));
  }

  int getInt(long offset) {
    return Memory.getInt(address(offset));
  }

  byte[] read(long offset, int count) {
    byte[] bytes = new byte[count];
    for (int done = 0, piece; done < count; done += piece) {
      piece = piece(offset + done, count - done);
      Memory.read(address(offset + done), bytes, done, piece);
    }
    return bytes;
  }

  /** Passes the range on, in as many pieces as it has pages. */
  void read(long from, long to, Keys.Sink sink) {
    for (long at = from, piece; at < to; at += piece) {
      piece = piece(at, to - at);
      sink.accept(address(at), (int) piece);
    }
  }

  boolean matches(long offset, byte[] bytes, int from, int count) {
    if (count == 0 || piece(offset, count) < count) {
      return Arrays.equals(read(offset, count), 0, count, bytes, from, from + count);
    }
    return KeyHash.same(address(offset), bytes, from, count);
  }

  /** Makes the whole pages below {@code end} durable, and returns the bytes that follow them. */
  ByteBuffer persist(long end) {
    int pages = (int) (end / PAYLOAD);
    if (pages > storedPages) {
      store(disk, path, id, storedPages, pages);
      storedPages = pages;
    }
    return ByteBuffer.wrap(read((long) pages * PAYLOAD, (int) (end % PAYLOAD))).asReadOnlyBuffer();
  }

  /** Writes what was stored at opening to a new file. */
  void copyTo(Disk target, Path file, long fileId) {
    if (mappedPages > 0) {
      store(target, file, fileId, 0, mappedPages);
    }
  }

  private void store(Disk target, Path to, long fileId, int from, int pages) {
    try (Resources resources = new Resources()) {
      DiskFile file =
          resources.add(from == 0 ? target.create(to) : target.open(to, true), DiskFile::close);
      long staging =
          resources
              .add(
                  Block.allocate((long) Math.min(PAGES_PER_WRITE, pages - from) * PAGE),
                  Block::close)
              .address();
      if (from == 0) {
        new FileHeader(FileHeader.Kind.KEYS, fileId, 0).write(file);
      }
      for (int first = from; first < pages; first += PAGES_PER_WRITE) {
        int count = Math.min(PAGES_PER_WRITE, pages - first);
        for (int i = 0; i < count; i++) {
          long copy = staging + (long) i * PAGE;
          Memory.copy(page(first + i), copy, PAYLOAD);
          Memory.putLong(copy + PAYLOAD, seal(fileId, first + i, copy));
        }
        file.write(offsetOf(first), staging, (long) count * PAGE);
      }
      file.sync();
    }
    if (from == 0) {
      target.syncDirectory(Objects.requireNonNull(to.getParent()));
    }
  }

  /** Checks every stored page. */
  void verify() {
    for (int page = 0; page < mappedPages; page++) {
      page(page);
    }
  }

  @Override
  public void close() {
    mapping.close();
  }

  private long address(long offset) {
    long number = offset / PAYLOAD;
    return page((int) number) + offset - number * PAYLOAD;
  }

  private long page(int number) {
    if (number >= mappedPages) {
      return fresh[number - mappedPages];
    }
    long page = mapping.address() + offsetOf(number);
    if ((checked[number / Integer.SIZE] & 1 << number) == 0) {
      if (Memory.getLong(page + PAYLOAD) != seal(id, number, page)) {
        throw new DamageException(path, offsetOf(number), "a page of keys fails its checksum");
      }
      checked[number / Integer.SIZE] |= 1 << number;
    }
    return page;
  }

  /** Returns the address for the next byte. */
  private long end() {
    if (length % PAYLOAD == 0) {
      int index = (int) (length / PAYLOAD) - mappedPages;
      long[] pages = index < fresh.length ? fresh : Arrays.copyOf(fresh, 2 * index + 1);
      pages[index] = slab.page();
      fresh = pages;
    }
    return address(length);
  }

  private static int piece(long offset, long bytes) {
    return (int) Math.min(bytes, PAYLOAD - offset % PAYLOAD);
  }

  private static long offsetOf(int page) {
    return FileHeader.BYTES + (long) page * PAGE;
  }

  private static long seal(long fileId, int number, long page) {
    return Memory.checksum(page, PAYLOAD) ^ (fileId + number);
  }
}
