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
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * An append-only stream of bytes, in pages of 4088 with a checksum behind. What was stored at
 * opening is read from its mapping, and what came since is in memory until it is {@link #release
 * released}.
 *
 * <p>One thread appends and one persists, while any thread reads what it knows to be there. Numbers
 * are aligned to their size, so none crosses a page.
 */
final class KeyStream implements AutoCloseable {
  private static final int PAYLOAD = PAGE - Long.BYTES;
  private static final int PAGES_PER_WRITE = 64;

  /** Joined to the address of a released page until it has passed its checksum. */
  private static final long UNCHECKED = 1;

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
  private final List<Block> laterMappings = new CopyOnWriteArrayList<>();

  /** Pages of memory that have been released, and are used again. */
  private final LongArrayList spare = new LongArrayList();

  /** The pages below this one are read from the file. A reader that sees it change reads again. */
  private volatile int releasedPages;

  /** Opens a stream of {@code length} bytes. The last are in {@code tail}, unless it is sealed. */
  KeyStream(Disk disk, Path path, long id, long length, ByteBuffer tail, Slab slab) {
    this.disk = disk;
    this.path = path;
    this.id = id;
    this.slab = slab;
    mappedPages = (int) Math.ceilDiv(length - tail.remaining(), PAYLOAD);
    storedPages = mappedPages;
    releasedPages = mappedPages;
    checked = new int[mappedPages / Integer.SIZE + 1];
    mapping = mappedPages == 0 ? new Block(0, 0, () -> {}) : map();
    this.length = length - tail.remaining();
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
    int released;
    do {
      released = releasedPages;
      for (int done = 0, piece; done < count; done += piece) {
        piece = piece(offset + done, count - done);
        Memory.read(address(offset + done), bytes, done, piece);
      }
    } while (hasReleasedSince(released));
    return bytes;
  }

  /** Passes the range on, in as many pieces as it has pages. For the thread that appends. */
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
    int released = releasedPages;
    boolean same = KeyHash.same(address(offset), bytes, from, count);
    return hasReleasedSince(released) ? matches(offset, bytes, from, count) : same;
  }

  /** Returns how many bytes are in memory. For the thread that appends. */
  long heldBytes() {
    return length - (long) releasedPages * PAYLOAD;
  }

  /**
   * Stores all whole pages, and reads them from the file from now on. For the thread that appends,
   * while none persists, and for a stream that is read only by {@link #read} and {@link #matches}.
   */
  void release() {
    var _ = persist(length);
    int first = releasedPages;
    if (storedPages == first) {
      return;
    }
    try (DiskFile file = disk.open(path, false)) {
      laterMappings.add(file.map(offsetOf(first), (long) (storedPages - first) * PAGE));
    }
    long[] pages = fresh;
    for (int page = first; page < storedPages; page++) {
      spare.add(pages[page - mappedPages]);
      pages[page - mappedPages] =
          (laterMappings.getLast().address() + (long) (page - first) * PAGE) | UNCHECKED;
    }
    releasedPages = storedPages;
    VarHandle.storeStoreFence();
    evict();
  }

  /** Takes what was read from the file out of the resident set. */
  void evict() {
    mapping.evict();
    laterMappings.forEach(Block::evict);
  }

  /** Makes the whole pages below {@code end} durable, and returns the bytes that follow them. */
  ByteBuffer persist(long end) {
    int pages = (int) (end / PAYLOAD);
    if (pages > storedPages) {
      store(disk, path, id, storedPages, pages);
      storedPages = pages;
    }
    return tail(end);
  }

  /**
   * Makes all of the stream durable, with the unfinished page. If it grows after all, that is
   * written again.
   */
  void seal() {
    if (length > (long) storedPages * PAYLOAD) {
      store(disk, path, id, storedPages, (int) Math.ceilDiv(length, PAYLOAD));
    }
  }

  /** Does what {@link #persist} does, into a new file. */
  ByteBuffer copyTo(Disk target, Path file, long fileId, long end) {
    if (end % PAYLOAD != 0 && length < (long) mappedPages * PAYLOAD) { // A sealed stream stays so.
      store(target, file, fileId, 0, (int) Math.ceilDiv(end, PAYLOAD));
      return ByteBuffer.allocate(0);
    } else if (end >= PAYLOAD) {
      store(target, file, fileId, 0, (int) (end / PAYLOAD));
    }
    return tail(end);
  }

  private ByteBuffer tail(long end) {
    return ByteBuffer.wrap(read(end - end % PAYLOAD, (int) (end % PAYLOAD))).asReadOnlyBuffer();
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
          Memory.putLong(copy + PAYLOAD, checksum(fileId, first + i, copy));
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
    laterMappings.forEach(Block::close);
  }

  private boolean hasReleasedSince(int released) {
    VarHandle.acquireFence();
    return released != releasedPages;
  }

  private long address(long offset) {
    long number = offset / PAYLOAD;
    return page((int) number) + offset - number * PAYLOAD;
  }

  private long page(int number) {
    if (number >= mappedPages) {
      long[] pages = fresh;
      long page = pages[number - mappedPages];
      if ((page & UNCHECKED) != 0) {
        page ^= UNCHECKED;
        check(number, page);
        pages[number - mappedPages] = page;
      }
      return page;
    }
    long page = mapping.address() + offsetOf(number);
    if ((checked[number / Integer.SIZE] & 1 << number) == 0) {
      check(number, page);
      checked[number / Integer.SIZE] |= 1 << number;
    }
    return page;
  }

  private void check(int number, long page) {
    if (Memory.getLong(page + PAYLOAD) != checksum(id, number, page)) {
      throw new DamageException(path, offsetOf(number), "a page of keys fails its checksum");
    }
  }

  /** Returns the address for the next byte. */
  private long end() {
    if (length % PAYLOAD == 0) {
      int index = (int) (length / PAYLOAD) - mappedPages;
      long[] pages = LongArrays.grow(fresh, index + 1);
      pages[index] = spare.isEmpty() ? slab.page() : spare.popLong();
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

  private static long checksum(long fileId, int number, long page) {
    return Memory.checksum(page, PAYLOAD) ^ (fileId + number);
  }
}
