package dev.varve.store;

import dev.varve.log.LogWriter;
import dev.varve.log.Ring;
import dev.varve.recovery.Settings;

/**
 * How much is applied at a time, and when a checkpoint follows.
 *
 * <p>A checkpoint has to empty the buffers, so they gather no more than the log holds. A stream
 * that fills half the log before it is applied therefore gains nothing from them, and is written
 * through: one half is sorted straight into lines while the other half fills.
 */
final class Pace {
  /** Less than this part of the log is little. */
  private static final int LITTLE = 64;

  private final Settings settings;
  private final LogWriter log;
  private final long capacity;
  private final long batchEdges;

  /** The edges in half of the log, or 0 if the applier cannot sort that many at once. */
  private final long bulkEdges;

  private long durableAtLastLook;
  private boolean afterBulk;

  Pace(Settings settings, LogWriter log, long batchEdges, boolean writesThrough) {
    this.settings = settings;
    this.log = log;
    this.batchEdges = batchEdges;
    capacity = log.ring().capacity();
    long half = 2 * PmemBudget.maxCommitEdges(settings, capacity);
    bulkEdges = writesThrough && half <= batchEdges ? half : 0;
  }

  /** Tells whether applying a backlog of so many bytes is as cheap per edge as it gets. */
  boolean isFull(long backlog) {
    return backlog
        >= (bulkEdges > 0
            ? capacity / 16 * 7
            : Math.min(batchEdges * Long.BYTES, log.maxBodyBytes()));
  }

  /** Tells whether the log has grown by more than a little since the last call. */
  boolean isFilling() {
    long growth = log.durable() - durableAtLastLook;
    durableAtLastLook += growth;
    return growth >= capacity / LITTLE;
  }

  /** Returns how many edges of a log go into the buffers at a time. */
  long bufferedEdges(Ring ring) {
    return Math.min(batchEdges, PmemBudget.maxCommitEdges(settings, ring.capacity()));
  }

  long mostEdges(Ring ring) {
    return Math.max(bufferedEdges(ring), bulkEdges);
  }

  /**
   * Decides on the next batch. The one after a bulk is often the end of its stream, for which the
   * buffers are not worth bringing into the cache.
   */
  boolean writesThrough(Applier.Commits commits) {
    boolean sortable = commits.edges() > 2 * bulkEdges / LITTLE && commits.edges() <= bulkEdges;
    boolean bulk = sortable && commits.bytes() > capacity / 4;
    boolean through = bulk || (sortable && afterBulk);
    afterBulk = bulk;
    return through;
  }

  /** While it has short lists to write, a checkpoint is as late as leaves room for one batch. */
  boolean isCheckpointDue(long applied, boolean buffered) {
    return applied - log.released() >= (buffered ? capacity / 10 * 7 : capacity / 4);
  }
}
