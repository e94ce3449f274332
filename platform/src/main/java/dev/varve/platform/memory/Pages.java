package dev.varve.platform.memory;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.varve.platform.DiskFile;
import dev.varve.platform.file.ScratchFile;
import dev.varve.platform.linux.Linux;
import dev.varve.platform.linux.Native;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Zeroed, page-aligned memory whose addresses stay valid while this object is reachable. Unlike a
 * {@link Block} it can be handed to code that is not trusted to stop using it: {@link #discard}
 * gives the memory back at once, and only the collector gives the addresses back.
 */
public final class Pages {
  private static final Cleaner CLEANER = Cleaner.create();

  /** Less than this is not worth a file. */
  private static final long SMALL = 64 << 10;

  private final long address;
  private final long size;

  /** What keeps memory alive that Java manages; null for a mapping of our own. */
  private final @Nullable MemorySegment managed;

  private int descriptor = -1;
  private Cleaner.@Nullable Cleanable file;

  private Pages(long address, long size, @Nullable MemorySegment managed) {
    this.address = address;
    this.size = size;
    this.managed = managed;
  }

  /** Returns memory, on huge pages if it is large. */
  public static Pages allocate(long bytes) {
    if (!Native.AVAILABLE) {
      MemorySegment segment = Arena.ofAuto().allocate(Math.max(1, bytes), Memory.PAGE);
      return new Pages(segment.address(), bytes, segment);
    }
    long alignment = alignment(bytes);
    long mapped = Memory.align(bytes, alignment) + alignment;
    long start = Linux.mapAnonymous(mapped);

    Pages pages = new Pages(Memory.align(start, alignment), bytes, null);
    if (alignment == Block.HUGE_PAGE) {
      Linux.advise(pages.address, mapped - alignment, Linux.MADV_HUGEPAGE);
    }
    CLEANER.register(pages, () -> Linux.unmap(start, mapped));
    return pages;
  }

  /** Returns memory that is backed by a file in {@code directory}, which has no name. */
  public static Pages onDisk(Path directory, long bytes) {
    if (bytes < SMALL) {
      return allocate(bytes);
    }
    return ScratchFile.create(
        directory,
        path -> {
          try (DiskFile file = ScratchFile.open(path)) {
            // A full disk under a mapping would kill the process.
            file.reserve(Memory.align(bytes, Memory.PAGE));
          }
          return Native.AVAILABLE ? mapNatively(path, bytes) : mapPortably(path, bytes);
        });
  }

  public long address() {
    return address;
  }

  public long size() {
    return size;
  }

  /** Writes a file back, and drops it from the process and from the page cache. */
  public synchronized void evict() {
    if (descriptor >= 0) {
      Linux.advise(address, size, Linux.MADV_DONTNEED);
      Linux.dropCache(descriptor);
    }
  }

  /** Drops a file from the process, and leaves it to the page cache. */
  public synchronized void unmap() {
    if (descriptor >= 0) {
      Linux.advise(address, size, Linux.MADV_DONTNEED);
    }
  }

  /** Gives the memory or the file back. The addresses stay usable, with any content. */
  public synchronized void discard() {
    if (file != null) {
      Linux.blank(address, size);
      descriptor = -1;
      file.clean();
      file = null;
    } else if (managed == null) {
      Linux.advise(address, Memory.align(size, alignment(size)), Linux.MADV_DONTNEED);
    }
  }

  private static long alignment(long bytes) {
    return bytes < Block.HUGE_PAGE ? Memory.PAGE : Block.HUGE_PAGE;
  }

  private static Pages mapNatively(Path path, long bytes) throws IOException {
    int descriptor = Linux.open(path, Linux.O_RDWR);
    if (descriptor < 0) {
      return mapPortably(path, bytes);
    }
    long start = Linux.mapShared(descriptor, 0, bytes);
    if (start < 0) {
      Linux.close(descriptor);
      throw new IOException("mmap failed with error " + -start);
    }
    Pages pages = new Pages(start, bytes, null);
    pages.descriptor = descriptor;
    pages.file = CLEANER.register(pages, () -> Linux.close(descriptor));
    CLEANER.register(pages, () -> Linux.unmap(start, bytes));
    return pages;
  }

  private static Pages mapPortably(Path path, long bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(path, READ, WRITE)) {
      MemorySegment segment = channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes, Arena.ofAuto());
      return new Pages(segment.address(), bytes, segment);
    }
  }
}
