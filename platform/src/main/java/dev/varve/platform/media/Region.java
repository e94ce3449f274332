package dev.varve.platform.media;

import dev.varve.core.DamageException;
import dev.varve.platform.Extent;
import dev.varve.platform.Medium;
import dev.varve.platform.file.FileHeader;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A range of offsets on a medium, made of extents that are created when first needed. They double
 * from 16 KiB to 32 MiB, so a small region stays small and a large one has few files. Extent {@code
 * n} is the file {@code NAME.n}.
 *
 * <p>Any number of threads may read and write, also while one of them makes the region grow.
 */
public final class Region implements AutoCloseable {
  private static final int FIRST_SHIFT = 14;
  private static final int LARGEST_SHIFT = 25;
  private static final int DOUBLINGS = LARGEST_SHIFT - FIRST_SHIFT;

  private final Medium medium;
  private final Path name;
  private final FileHeader.Kind kind;
  private final long id;
  private final long capacity;
  private volatile Extent[] extents = {};

  /** Describes a region, of which nothing is open yet. */
  public Region(Medium medium, Path name, FileHeader.Kind kind, long id, long capacity) {
    this.medium = medium;
    this.name = name;
    this.kind = kind;
    this.id = id;
    this.capacity = capacity;
  }

  public Medium medium() {
    return medium;
  }

  public long id() {
    return id;
  }

  public long capacity() {
    return capacity;
  }

  /** Returns the offset up to which extents are open. */
  public long size() {
    return start(extents.length);
  }

  /** Opens the existing extents that hold the offsets below {@code end}. */
  public synchronized void openUpTo(long end) {
    while (size() < end) {
      add(medium.open(file(extents.length), header(extents.length)));
    }
  }

  /** Creates what is missing of the offsets below {@code end}. */
  public void reserve(long end) {
    if (size() < end) {
      grow(end);
    }
  }

  private synchronized void grow(long end) {
    while (size() < end) {
      add(medium.create(file(extents.length), header(extents.length)));
    }
  }

  /** Returns where {@code offset} can be read, up to the end of its extent. */
  public long address(long offset) {
    int index = extentOf(offset);
    return extents[index].address() + offset - start(index);
  }

  /** Returns how many bytes from {@code offset} on are in one piece. */
  public long contiguous(long offset) {
    return start(extentOf(offset) + 1) - offset;
  }

  public void read(long offset, long target, long bytes) {
    for (long done = 0, piece; done < bytes; done += piece) {
      piece = Math.min(bytes - done, contiguous(offset + done));
      int index = extentOf(offset + done);
      extents[index].read(offset + done - start(index), target + done, piece);
    }
  }

  /** Writes whole, aligned XPLines. */
  public void write(long offset, long source, long bytes) {
    if ((offset | bytes) % Medium.XPLINE != 0) {
      throw new IllegalArgumentException("not whole lines: " + bytes + " bytes at " + offset);
    }
    for (long done = 0, piece; done < bytes; done += piece) {
      int index = extentOf(offset + done);
      piece = Math.min(bytes - done, contiguous(offset + done));
      extents[index].write(offset + done - start(index), source + done, piece);
    }
  }

  /** See {@link Extent#drain}; one fence covers all extents. */
  public void drain() {
    extents[0].drain();
  }

  /** See {@link Extent#sync}. */
  public void sync(long from, long to) {
    for (int index = extentOf(from); from < to && index <= extentOf(to - 1); index++) {
      extents[index].sync();
    }
  }

  /** See {@link Extent#evict}. */
  public void evict() {
    Arrays.stream(extents).forEach(Extent::evict);
  }

  /** Returns a report of damage at {@code offset} that names the file and the place in it. */
  public DamageException damage(long offset, String what) {
    int index = extentOf(offset);
    return new DamageException(file(index), FileHeader.BYTES + offset - start(index), what);
  }

  /** Removes all extents. Those that are open stay readable. */
  public synchronized void delete() {
    for (int index = extents.length - 1; index >= 0; index--) {
      medium.delete(file(index));
    }
  }

  /**
   * Closes and removes the extents that hold nothing below {@code end}. Nobody may be using them.
   */
  public synchronized void shrinkTo(long end) {
    while (extents.length > 0 && start(extents.length - 1) >= end) {
      Extent last = extents[extents.length - 1];
      extents = Arrays.copyOf(extents, extents.length - 1);
      last.close();
      medium.delete(file(extents.length));
    }
  }

  @Override
  public synchronized void close() {
    Arrays.stream(extents).forEach(Extent::close);
    extents = new Extent[0];
  }

  private void add(Extent extent) {
    Extent[] more = Arrays.copyOf(extents, extents.length + 1);
    more[more.length - 1] = extent;
    extents = more;
  }

  private Path file(int index) {
    return name.resolveSibling(name.getFileName() + "." + index);
  }

  private FileHeader header(int index) {
    long length = start(index + 1) - start(index);
    if (length == 0) {
      throw new IllegalStateException(name + " is past its capacity of " + capacity + " bytes");
    }
    return new FileHeader(kind, id + index, length);
  }

  private static int extentOf(long offset) {
    return offset >>> LARGEST_SHIFT == 0
        ? Long.SIZE - Long.numberOfLeadingZeros(offset >>> FIRST_SHIFT)
        : DOUBLINGS + (int) (offset >>> LARGEST_SHIFT);
  }

  private long start(int index) {
    long start =
        index > DOUBLINGS
            ? (long) (index - DOUBLINGS) << LARGEST_SHIFT
            : (1L << index >>> 1) << FIRST_SHIFT;
    return Math.min(start, capacity);
  }
}
