package dev.varve.platform.health;

import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;

/** What one opening of a store has done. Nothing here is touched once per edge. */
public final class Counters {
  public final LongAdder commits = new LongAdder();

  /** Added and removed edges. */
  public final LongAdder edges = new LongAdder();

  /** The time spent ordering and logging commits, which only one thread can do. */
  public final LongAdder serialNanos = new LongAdder();

  public final LongAdder arenaBytes = new LongAdder();
  public final LongAdder logStalls = new LongAdder();
  public final LongAdder logStallNanos = new LongAdder();
  public final LongAdder arenaStalls = new LongAdder();
  public final LongAdder arenaStallNanos = new LongAdder();
  public final LongAdder chunkStalls = new LongAdder();
  public final LongAdder chunkStallNanos = new LongAdder();

  /** The generations that were copied out of their arenas for readers. */
  public final LongAdder evacuations = new LongAdder();

  public final LongAdder chunkBytes = new LongAdder();

  /**
   * The size of the runs and generations that were rewritten. Probes into a run that stays are not
   * counted.
   */
  public final LongAdder bytesRead = new LongAdder();

  public final LongAdder flushes = new LongAdder();

  /** The edges that went past the buffers. */
  public final LongAdder writtenThrough = new LongAdder();

  public final LongAdder checkpoints = new LongAdder();
  public final LongAdder compactions = new LongAdder();
  public final LongAdder snapshots = new LongAdder();
  public final LongAdder merges = new LongAdder();

  /** The times that the ids of removed vertices were reclaimed. */
  public final LongAdder renumberings = new LongAdder();

  /** The most that the buffer pools have held. */
  public volatile long peakBufferBytes;

  public volatile long recoveryNanos;

  /** Is told how long each commit took, in nanoseconds. */
  public volatile LongConsumer commitLatency = nanos -> {};
}
