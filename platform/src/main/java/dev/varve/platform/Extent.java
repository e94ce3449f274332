package dev.varve.platform;

import dev.varve.platform.memory.Memory;

/**
 * A piece of a medium, of fixed size. A write is visible at once. It is durable after its thread
 * has called {@link #drain}, and then any thread has called {@link #sync}; each medium needs one of
 * the two.
 */
public interface Extent extends AutoCloseable {
  /** Returns where the content can be read. */
  long address();

  /** Copies a range out. */
  default void read(long offset, long target, long bytes) {
    Memory.copy(address() + offset, target, bytes);
  }

  /** Copies from native memory into the extent. */
  void write(long offset, long source, long bytes);

  /**
   * Takes the pages that were read out of the process's resident set, where they are only a cache.
   */
  default void evict() {}

  /** Waits for the calling thread's writes to leave the processor. */
  default void drain() {}

  /** Waits for all writes to leave the operating system. */
  default void sync() {}

  @Override
  void close();
}
