package dev.varve.store.commit;

import dev.varve.core.DiskFullException;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.threads.Uninterrupted;
import java.nio.file.Path;
import java.util.function.IntSupplier;

/**
 * Holds commits back while spills pile up faster than they are merged, since each one slows every
 * read. They are slowed more and more, and refused if the merges wait for room on a disk.
 *
 * @param spills counts the spills
 * @param spillsBeforeMerge how many of them make a merge due
 * @param directory where the runs go
 * @param sleeps false for a store without threads, where waiting would help nobody
 */
public record Throttle(
    IntSupplier spills,
    int spillsBeforeMerge,
    boolean sleeps,
    Path directory,
    Health health,
    Counters counters) {

  /** So many more spills may come during an ordinary merge. */
  private static final int SLOWED_FROM = 8;

  private static final int REFUSED_FROM = 16;

  /** The first delay is about what a commit takes anyway, so it halves the rate. */
  private static final long NANOS_PER_COMMIT = 100_000;

  private static final long NANOS_PER_UPDATE = 40;

  /** A caller hears this soon of a store that has closed or failed. */
  private static final long LONGEST_DELAY_NANOS = 1_000_000_000;

  /** Lets a commit of that many updates pass, sooner or later, or refuses it. */
  void admit(int updates) {
    int excess = spills.getAsInt() - spillsBeforeMerge;
    if (excess < SLOWED_FROM) {
      return;
    }
    DiskFullException full = health.stallOf(Health.Chore.MERGE).orElse(null);
    if (full != null && excess >= REFUSED_FROM) {
      throw new DiskFullException(directory, full);
    }
    long steps = excess - SLOWED_FROM + 1L;
    long delay =
        Math.min(
            LONGEST_DELAY_NANOS, steps * steps * (NANOS_PER_COMMIT + NANOS_PER_UPDATE * updates));
    if (sleeps) {
      Uninterrupted.sleep(delay);
      counters.chunkStallNanos.add(delay);
    }
    counters.chunkStalls.increment();
  }
}
