package dev.varve.store;

import dev.varve.adjacency.ArenaSpace;
import dev.varve.adjacency.HotBudget;
import dev.varve.buffers.SortedBatch;
import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import dev.varve.platform.linux.Native;
import dev.varve.platform.memory.Memory;
import dev.varve.recovery.Settings;
import dev.varve.store.commit.KeyBudget;
import dev.varve.store.publish.ReclaimPolicy;
import java.util.function.IntSupplier;

/**
 * How the memory budget is shared out. Beside the vertices, an eighth each is for sorting a batch,
 * the buffers, a run under construction and open results; a sixteenth each for the key table, key
 * text and copies of hot events; and a thirty-second for open views.
 */
record MemoryBudget(long bytes, HotBudget hot, int maxVertices) {
  /**
   * What a vertex needs at least: its key, its place in the key table and the indexes, and a
   * merge's tables.
   */
  static final int BYTES_PER_VERTEX = 56;

  private static final long LEAST = 16 << 20;

  /** Without native calls, memory costs time and space before it is used. */
  private static final long LARGEST_POOL = Native.AVAILABLE ? 256 << 20 : 32 << 20;

  /** Eight threads sort no faster with more than this. */
  private static final long LARGEST_BATCH = 128 << 20;

  /** A queued update takes some 32 bytes, and the queue a thirty-second of the budget. */
  private static final int BUDGET_PER_QUEUED_UPDATE = 1024;

  /** This many keep the log busy. */
  private static final int MOST_QUEUED_UPDATES = 1 << 20;

  /**
   * A store that is full of live vertices needs spare ids, or each new one would take a new epoch.
   */
  private static final int VERTICES_PER_SPARE_ID = 16;

  /** Removing this much takes far longer than the syncs of a new epoch. */
  private static final long ENOUGH_TO_RECLAIM = 16 << 20;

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
        2L * SortedBatch.SLICE_EDGES * ArenaSpace.contentOf(settings.shape()).edgeBytes();
    long batch = Math.min(bytes / 8, LARGEST_BATCH * Math.ceilDiv(config.threads(), 8));
    long addressable = (long) settings.spread().shardsPerDirection() << LOCAL_BITS;
    long marks =
        config.markBytes > 0
            ? config.markBytes
            : Math.min(bytes / 32, Runtime.getRuntime().maxMemory() / 8);
    HotBudget hot =
        new HotBudget(
            Math.max(pool, leastPool),
            (int) Math.max(1, batch / sliceBytes),
            marks,
            bytes / 16,
            config.bufferSizes,
            config.threads());
    return new MemoryBudget(
        bytes,
        hot,
        (int) Math.min(Math.min(Limits.MAX_VERTICES, addressable), bytes / BYTES_PER_VERTEX));
  }

  /** Returns how much of a run under construction may be in memory. */
  long stagingBytes() {
    return bytes / 8;
  }

  /** Returns what the keys may spend on faster lookups. */
  long keyTableBytes() {
    return bytes / 16;
  }

  ReclaimPolicy reclaiming(Config config) {
    KeyBudget keys = keys(config, () -> 0);
    return new ReclaimPolicy(
        BYTES_PER_VERTEX,
        config.reclaimBytes > 0 ? config.reclaimBytes : Math.min(bytes / 4, ENOUGH_TO_RECLAIM),
        keys.maxIds(),
        keys.textInMemory());
  }

  KeyBudget keys(Config config, IntSupplier idsBeforeLook) {
    int maxIds =
        (int)
            Math.min(Limits.MAX_VERTICES, (long) maxVertices + maxVertices / VERTICES_PER_SPARE_ID);
    return new KeyBudget(
        maxVertices,
        config.maxIds > 0 ? config.maxIds : maxIds,
        idsBeforeLook,
        this::require,
        config.keyTextBytes > 0 ? config.keyTextBytes : bytes / 16,
        config.maxKeyText);
  }

  /** Returns how many updates may wait for the log. */
  long queuedUpdates() {
    return Math.min(MOST_QUEUED_UPDATES, bytes / BUDGET_PER_QUEUED_UPDATE);
  }

  /** Refuses to write a store with this many vertices, if they do not fit. */
  void require(long vertices) {
    if (vertices > Limits.MAX_VERTICES) {
      throw new TooLargeException("a store has at most " + Limits.MAX_VERTICES + " vertices");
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
