package dev.varve.platform.memory;

import dev.varve.platform.Disk;
import dev.varve.platform.DiskFile;
import java.nio.file.Path;

/**
 * A temporary file that takes the place of memory which is kept but seldom read. The memory keeps
 * its address, so its readers notice nothing.
 */
public final class Swap implements AutoCloseable {
  private final Disk disk;
  private final DiskFile file;
  private long end;

  public Swap(Disk disk, Path path) {
    this.disk = disk;
    file = disk.create(path);
  }

  /**
   * Moves the first {@code bytes} of an allocated block, which nobody is writing. A small block
   * shares its pages with others, and stays.
   */
  public void take(Block block, long bytes) {
    if (block.hasOwnPages() && bytes > 0) {
      long pages = Memory.align(bytes, Memory.PAGE);
      file.write(end, block.address(), pages);
      file.mapOver(end, block.address(), pages);
      end += pages;
    }
  }

  /** Deletes the file, whose space comes back when the blocks are closed. */
  @Override
  public void close() {
    try (file) {
      disk.delete(file.path());
    }
  }
}
