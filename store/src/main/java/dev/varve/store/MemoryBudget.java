package dev.varve.store;

import dev.varve.buffers.Partition;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.platform.linux.Native;
import dev.varve.platform.memory.Memory;
import dev.varve.recovery.CommitBody;
import dev.varve.recovery.Settings;

/**
 * How the memory budget is shared out.
 *
 * @param poolBytes the buffer pool of each arena
 * @param batchSlices how many slices the applier sorts at a time
 * @param stagingBytes how much of a run under construction may be in memory
 */
record MemoryBudget(
    long bytes, long poolBytes, int batchSlices, long stagingBytes, int maxVertices) {
  /**
   * What a vertex needs at least: its key, its place in the key table and the indexes, and a
   * merge's tables.
   */
  static final int BYTES_PER_VERTEX = 56;

  private static final long LEAST = 16 << 20;

  /** Without native calls, memory costs time and space before it is used. */
  private static final long LARGEST_POOL = Native.AVAILABLE ? 256 << 20 : 32 << 20;

  private static final long LARGEST_BATCH = 128 << 20;

  /** A line names a vertex within its shard in 26 bits. */
  private static final int LOCAL_BITS = 26;

  /** Shares {@code bytes} out, all of which are for vertices, buffers and work. */
  static MemoryBudget of(long bytes, Settings settings, Config config) {
    int arenas = settings.spread().arenas();
    long leastPool =
        2L * Memory.PAGE * Math.ceilDiv(settings.sharding().shards(), arenas) + 4 * Memory.PAGE;
    long pool =
        config.poolBytes > 0 ? config.poolBytes : Math.min(LARGEST_POOL, bytes / 8 / arenas);
    long sliceBytes =
        2L * Partition.SLICE_EDGES * CommitBody.edgeBytes(settings.shape().weighted());
    long batch = Math.min(bytes / 16, LARGEST_BATCH * Math.ceilDiv(config.threads(), 8));
    long addressable = (long) settings.spread().shardsPerDirection() << LOCAL_BITS;
    return new MemoryBudget(
        bytes,
        Math.max(pool, leastPool),
        (int) Math.max(1, batch / sliceBytes),
        bytes / 8,
        (int) Math.min(Math.min(Limits.MAX_VERTICES, addressable), bytes / BYTES_PER_VERTEX));
  }

  /** Refuses to write a store with this many vertices, if they do not fit. */
  void require(long vertices) {
    if (vertices > Limits.MAX_VERTICES) {
      throw new TooLargeException(
          "a store names at most " + Limits.MAX_VERTICES + " vertices, removed ones included");
    }
    if (bytes < LEAST || vertices > maxVertices) {
      long needed = Math.max(LEAST, vertices * BYTES_PER_VERTEX);
      String what = needed == LEAST ? "a store" : vertices + " vertices";
      throw new TooLargeException(
          "writing "
              + what
              + " takes at least "
              + mebibytes(needed)
              + " of memory, but the budget leaves "
              + (bytes >> 20)
              + "m; raise it");
    }
  }

  static String mebibytes(long bytes) {
    return Math.ceilDiv(bytes, 1 << 20) + "m";
  }
}
