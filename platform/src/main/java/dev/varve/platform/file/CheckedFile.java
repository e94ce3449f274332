package dev.varve.platform.file;

import static dev.varve.platform.memory.Memory.PAGE;

import dev.varve.core.DamageException;
import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.file.Path;

/**
 * An immutable, mapped file whose pages are checked against their checksums when first read.
 *
 * <pre>
 * | header | content, in whole pages | a 4-byte checksum for each page |
 * </pre>
 *
 * Offsets count from the start of the content.
 */
public final class CheckedFile implements AutoCloseable {
  private static final long COPY_STEP = 32 << 20;

  private final DiskFile file;
  private final FileHeader.Kind kind;
  private final Block mapping;
  private final long id;
  private final long length;

  /** A bit for each page. Threads race to set them, and a lost bit only costs a second check. */
  private final int[] checked;

  private CheckedFile(DiskFile file, Block mapping, FileHeader header) {
    this.file = file;
    this.mapping = mapping;
    kind = header.kind();
    id = header.id();
    length = header.length();
    checked = new int[Math.toIntExact(length / PAGE / Integer.SIZE + 1)];
  }

  public static CheckedFile open(Disk disk, Path path, FileHeader.Kind kind, long id) {
    try (Resources onFailure = new Resources()) {
      DiskFile file = onFailure.add(disk.open(path, false), DiskFile::close);
      FileHeader header = FileHeader.read(file, kind, id);
      FileHeader.requireSize(file, fileSize(header.length()));
      CheckedFile opened = new CheckedFile(file, file.map(), header);
      onFailure.keep();
      return opened;
    }
  }

  /** Returns the handle, which stays open also after the file has been deleted. */
  public DiskFile file() {
    return file;
  }

  /** Returns the length of the content. */
  public long length() {
    return length;
  }

  /** Returns the size of the file. */
  public long size() {
    return mapping.size();
  }

  /** Returns the address of a range, after checking it. */
  public long address(long offset, long bytes) {
    if (offset < 0 || bytes > length - offset) {
      throw damage(0, "a reference to offset " + offset + " leaves the file");
    }
    for (long page = offset / PAGE; page * PAGE < offset + bytes; page++) {
      int word = (int) (page / Integer.SIZE);
      if ((checked[word] & 1 << page) == 0) {
        check(page * PAGE, uncheckedAddress(page * PAGE), PAGE);
        checked[word] |= 1 << page;
      }
    }
    return uncheckedAddress(offset);
  }

  /**
   * Returns the address of content that {@link #address} has checked, or will before it is read.
   */
  public long uncheckedAddress(long offset) {
    return mapping.address() + FileHeader.BYTES + offset;
  }

  /** Checks a range that is about to be read in full. */
  public void load(long offset, long bytes) {
    mapping.populate(FileHeader.BYTES + offset, bytes);
    address(offset, bytes);
  }

  /** Like {@link #address}, for a range that may be too large to be resident at once. */
  public long scan(long offset, long bytes) {
    for (long done = 0; done < bytes; done += COPY_STEP) {
      long page = (offset + done) / PAGE + 1;
      boolean unread =
          bytes - done > COPY_STEP && (checked[(int) (page / Integer.SIZE)] & 1 << page) == 0;
      address(offset + done, Math.min(COPY_STEP, bytes - done));
      if (unread) {
        evict();
      }
    }
    return uncheckedAddress(offset);
  }

  /** Checks a copy, at {@code copy}, of the whole pages from {@code offset} on. */
  public void check(long offset, long copy, long bytes) {
    for (long done = 0; done < bytes; done += PAGE) {
      long page = (offset + done) / PAGE;
      if (checksum(id, page, copy + done)
          != Memory.getInt(uncheckedAddress(length + page * Integer.BYTES))) {
        throw damage(page * PAGE, "a page fails its checksum");
      }
    }
  }

  /**
   * Checks the content while it copies it to a durable file, whose directory is left to the caller.
   */
  public void copyTo(Disk disk, Path target) {
    Path partial = target.resolveSibling(target.getFileName() + ".tmp");
    try (CheckedFileWriter out = new CheckedFileWriter(disk, partial, kind, id, true)) {
      for (long done = 0; done < length; done += COPY_STEP) {
        long bytes = Math.min(COPY_STEP, length - done);
        load(done, bytes);
        out.append(uncheckedAddress(done), bytes);
        evict();
      }
      out.finish();
    }
    disk.rename(partial, target);
  }

  /** Takes the mapped pages out of the process's resident set. They come back when read. */
  public void evict() {
    mapping.evict();
  }

  /** Returns a report of damage at {@code offset}. */
  public DamageException damage(long offset, String what) {
    return new DamageException(file.path(), FileHeader.BYTES + offset, what);
  }

  @Override
  public void close() {
    mapping.close();
    file.close();
  }

  static long fileSize(long length) {
    return FileHeader.BYTES + length + length / PAGE * Integer.BYTES;
  }

  /** Includes the page's place, so that a page written to the wrong one fails. */
  static int checksum(long id, long page, long address) {
    return Memory.checksum(address, PAGE) ^ Long.hashCode(id + page);
  }
}
