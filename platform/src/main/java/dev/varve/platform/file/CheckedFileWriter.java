package dev.varve.platform.file;

import static dev.varve.platform.memory.Memory.PAGE;

import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.nio.file.Path;

/**
 * Writes a {@link CheckedFile}. Space is claimed in order, and threads then fill it in any order.
 * Closing the writer unfinished deletes the file.
 */
public final class CheckedFileWriter implements AutoCloseable {
  /** A commit's sync queues behind all that the disk is writing, so let little pile up. */
  private static final long SYNC_INTERVAL = 16 << 20;

  private static final int PIECE = 1 << 20;

  private final Disk disk;
  private final DiskFile file;
  private final FileHeader.Kind kind;
  private final long id;
  private final boolean durable;
  private int[] checksums = {};
  private long length;
  private long written;
  private boolean finished;

  /** Starts a file. If {@code durable} it is synced, but its directory is left to the caller. */
  public CheckedFileWriter(Disk disk, Path path, FileHeader.Kind kind, long id, boolean durable) {
    this.disk = disk;
    this.kind = kind;
    this.id = id;
    this.durable = durable;
    file = disk.create(path);
  }

  /** Claims the pages for {@code bytes} at the end of the file, and returns their offset. */
  public synchronized long claim(long bytes) {
    long offset = length;
    length += Memory.align(bytes, PAGE);
    int pages = Math.toIntExact(length / PAGE);
    if (pages > checksums.length) {
      checksums = IntArrays.grow(checksums, pages);
    }
    return offset;
  }

  /**
   * Claims and writes the pages for {@code bytes}, all of which must be readable at {@code source}.
   */
  public long append(long source, long bytes) {
    long offset = claim(bytes);
    write(offset, source, bytes);
    return offset;
  }

  /** Writes claimed pages: {@code bytes} is rounded up. */
  public void write(long offset, long source, long bytes) {
    long whole = Memory.align(bytes, PAGE);
    for (long done = 0; done < whole; done += PIECE) {
      writePiece(offset + done, source + done, (int) Math.min(PIECE, whole - done));
    }
  }

  private void writePiece(long offset, long source, int bytes) {
    int[] sums = new int[bytes / PAGE];
    for (int page = 0; page < sums.length; page++) {
      sums[page] = CheckedFile.checksum(id, offset / PAGE + page, source + (long) page * PAGE);
    }
    file.write(FileHeader.BYTES + offset, source, bytes);
    boolean syncDue;
    synchronized (this) {
      System.arraycopy(sums, 0, checksums, (int) (offset / PAGE), sums.length);
      syncDue = written / SYNC_INTERVAL != (written + bytes) / SYNC_INTERVAL;
      written += bytes;
    }
    if (durable && syncDue) {
      file.sync();
    }
  }

  public synchronized void finish() {
    if (written != length) {
      throw new IllegalStateException(written + " of " + length + " bytes were written");
    }
    int pages = (int) (length / PAGE);
    try (IntArray table = new IntArray(pages)) {
      Memory.write(checksums, 0, table.address(), pages);
      file.write(FileHeader.BYTES + length, table.address(), table.bytes());
    }
    new FileHeader(kind, id, length).write(file);
    if (durable) {
      file.sync();
    }
    finished = true;
  }

  @Override
  public synchronized void close() {
    file.close();
    if (!finished) {
      disk.delete(file.path());
    }
  }
}
