package dev.varve.platform;

import dev.varve.platform.memory.Block;
import java.nio.file.Path;

/** An open file. Any number of threads may use it at once. */
public interface DiskFile extends AutoCloseable {
  Path path();

  long size();

  /** Reads {@code bytes} into native memory; a file that ends before them is damaged. */
  void read(long position, long address, long bytes);

  /** Writes from native memory. The bytes are durable after {@link #sync}. */
  void write(long position, long address, long bytes);

  /** Gives an empty file {@code bytes} of zeros, in the cheapest way that claims their space. */
  void reserve(long bytes);

  /** Writes {@code bytes} of zeros to an empty file, so that later syncs change no metadata. */
  void fill(long bytes);

  /** Makes the content and the size durable. */
  void sync();

  /** Maps the whole file for reading. The mapping shows later writes, and outlives the handle. */
  default Block map() {
    return map(0, size());
  }

  /** Maps a range of the file in the same way. */
  Block map(long position, long bytes);

  /**
   * Puts a range of the file in the place of pages that have the same content, where the system
   * can.
   */
  default void mapOver(long position, long address, long bytes) {}

  @Override
  void close();
}
