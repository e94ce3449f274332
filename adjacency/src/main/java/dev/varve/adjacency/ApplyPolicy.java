package dev.varve.adjacency;

import dev.varve.log.LogWriter;
import dev.varve.log.Ring;

/**
 * How much is applied at a time, and when a checkpoint follows.
 *
 * <p>A checkpoint has to empty the buffers, so they gather no more than the log holds. A stream
 * that fills half the log before it is applied therefore gains nothing from them, and is written
 * through: one half is sorted straight into lines while the other half fills.
 *
 * <p>A large batch costs less for each edge, and a small one keeps a view from waiting. So a batch
 * may gather only while no views are being opened.
 */
final class ApplyPolicy {
  /** Less than this part of the log is little. */
  private static final int LITTLE = 64;

  /**
   * A bulk starts a little before half the log is full, so that the other half has room for the
   * commits that arrive meanwhile.
   */
  private static final double BULK = 7.0 / 16;

  /** A backlog of more than this share of the log would be flushed as soon as it was buffered. */
  private static final double WRITTEN_THROUGH = 0.25;

  /**
   * While buffers have lists, a checkpoint is as late as leaves room for the largest commit, which
   * is a quarter.
   */
  private static final double LATE_CHECKPOINT = 0.7;

  /** With empty buffers it only syncs, and frees the log for the next bulk. */
  private static final double EARLY_CHECKPOINT = 0.25;

  /** A view that waits for a backlog of this size waits about a millisecond. */
  private static final long SMALL_BATCH_BYTES = 256 << 10;

  /** After so long without a view, no other is expected. */
  private static final long VIEWS_EXPECTED_NANOS = 2_000_000_000L;

  private final ArenaSpace space;
  private final LogWriter log;
  private final long capacity;
  private final long batchEdges;

  /** The edges in half of the log, or 0 if the applier cannot sort that many at once. */
  private final long bulkEdges;

  private long writtenAtLastLook;
  private volatile long viewsExpectedUntil = System.nanoTime();
  private boolean afterBulk;

  ApplyPolicy(ArenaSpace space, LogWriter log, long batchEdges, boolean writesThrough) {
    this.space = space;
    this.log = log;
    this.batchEdges = batchEdges;
    capacity = log.ring().capacity();
    long half = 2 * space.maxCommitEdges(capacity);
    bulkEdges = writesThrough && half <= batchEdges ? half : 0;
  }

  void noteView() {
    long until = System.nanoTime() + VIEWS_EXPECTED_NANOS;
    // Readers share this line of the cache, so it is seldom written.
    if (until - viewsExpectedUntil > VIEWS_EXPECTED_NANOS / LITTLE) {
      viewsExpectedUntil = until;
    }
  }

  /** Tells whether a backlog of so many bytes is to be applied at once. */
  boolean isFull(long backlog) {
    if (backlog >= SMALL_BATCH_BYTES && viewsExpectedUntil - System.nanoTime() > 0) {
      return true;
    }
    return backlog
        >= (bulkEdges > 0
            ? (long) (BULK * capacity)
            : Math.min(batchEdges * Long.BYTES, log.maxBodyBytes()));
  }

  /** Tells whether the log has grown by more than a little since the last call. */
  boolean isFilling() {
    long growth = log.bytesWritten() - writtenAtLastLook;
    writtenAtLastLook += growth;
    return growth >= capacity / LITTLE;
  }

  /** Returns how many edges of a log go into the buffers at a time. */
  long bufferedEdges(Ring ring) {
    return Math.min(batchEdges, space.maxCommitEdges(ring.capacity()));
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
    boolean bulk = sortable && commits.bytes() > (long) (WRITTEN_THROUGH * capacity);
    boolean through = bulk || (sortable && afterBulk);
    afterBulk = bulk;
    return through;
  }

  boolean isCheckpointDue(long applied, boolean buffered) {
    return applied - log.released()
        >= (long) ((buffered ? LATE_CHECKPOINT : EARLY_CHECKPOINT) * capacity);
  }
}
