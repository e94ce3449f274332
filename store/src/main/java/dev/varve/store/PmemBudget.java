package dev.varve.store;

import dev.varve.adjacency.ArenaSpace;
import dev.varve.core.TooLargeException;
import dev.varve.platform.Medium;
import dev.varve.platform.memory.Memory;
import dev.varve.pmemstore.Arenas;
import dev.varve.recovery.Home;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Settings;

/**
 * How the medium's budget is shared out: a log, and two generations, one of which takes writes
 * while the other is compacted.
 *
 * @param arenaBytes the capacity of each arena of a generation
 */
record PmemBudget(long logBytes, long arenaBytes, int arenas) {
  /** The log is what a restart replays, and the generations are what it scans. */
  private static final long DEFAULT_LOG = 128 << 20;

  private static final long DEFAULT_GENERATION = 1L << 30;
  private static final long LEAST_LOG = 4 * Memory.PAGE;
  private static final long LARGEST_LOG = 4L << 30;

  static PmemBudget of(Home home, Manifest manifest, Medium medium, long memory) {
    Settings settings = home.settings();
    int arenas = settings.spread().arenas();
    long total =
        settings.pmemBytes() > 0 ? settings.pmemBytes() : fitting(home, manifest, medium, memory);
    long log =
        settings.logBytes() > 0
            ? settings.logBytes()
            : Math.min(DEFAULT_LOG, total / (4 + 4L * arenas));
    log = Math.max(LEAST_LOG, log & -Memory.PAGE);
    if (log > LARGEST_LOG) {
      throw new TooLargeException("the log is at most " + MemoryBudget.mebibytes(LARGEST_LOG));
    }
    long arena = Math.min(Arenas.MAX_CAPACITY, (total - log) / 2 / arenas) & -Memory.PAGE;
    long least = leastArena(settings, log);
    if (arena < least && settings.pmemBytes() > 0) {
      throw new TooLargeException(
          "the PMEM budget must be at least "
              + MemoryBudget.mebibytes(log + 2 * least * arenas)
              + " for a log of "
              + log
              + " bytes; raise it, or make the log smaller");
    }
    // The largest commit of a log that is yet to be replayed must fit too.
    least = Math.max(least, leastArena(settings, manifest.hot().log().capacity()));
    return new PmemBudget(log, Math.max(arena, least), arenas);
  }

  long generationsBytes() {
    return 2 * arenaBytes * arenas;
  }

  long bytes() {
    return logBytes + generationsBytes();
  }

  private static long leastArena(Settings settings, long logBytes) {
    return new ArenaSpace(settings.sharding().shards(), ArenaSpace.contentOf(settings.shape()))
        .leastCapacity(logBytes);
  }

  /** Takes up to half of what the store could have of the smallest device, or of the memory. */
  private static long fitting(Home home, Manifest manifest, Medium medium, long memory) {
    long wanted = Math.max(DEFAULT_LOG, home.settings().logBytes()) + 2 * DEFAULT_GENERATION;
    if (!medium.persistent()) {
      return Math.min(wanted, memory / 2);
    }
    long held =
        manifest.hot().generations().stream().mapToLong(filled -> filled.state().bytes()).sum();
    long free = home.pmemDirs().stream().mapToLong(home.disk()::freeBytes).min().orElseThrow();
    return Math.min(wanted, (Math.min(free, 2 * wanted) * home.pmemDirs().size() + held) / 2);
  }
}
