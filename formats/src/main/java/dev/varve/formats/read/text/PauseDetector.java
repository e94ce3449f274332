package dev.varve.formats.read.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Tells when a live input has paused, so that what has arrived is committed without waiting. */
public final class PauseDetector {
  public static final PauseDetector STEADY = new PauseDetector(null);

  /** A pipe runs dry for moments even when its writer is at full speed. */
  private static final long PAUSE_NANOS = 1_000_000;

  private static final long POLL_NANOS = 20_000;

  /** An input that trickles never pauses, and its rows must not wait for a full batch. */
  private static final long OLDEST_BATCH_NANOS = 100_000_000;

  private final @Nullable InputStream live;
  private long batchStart = System.nanoTime();

  public PauseDetector(@Nullable InputStream live) {
    this.live = live;
  }

  boolean isLive() {
    return live != null;
  }

  public void startBatch() {
    if (live != null) {
      batchStart = System.nanoTime();
    }
  }

  /** Tells whether the batch should be handed over before more is read. */
  public boolean batchIsDue() throws IOException {
    return live != null && (System.nanoTime() - batchStart > OLDEST_BATCH_NANOS || paused());
  }

  /** Tells whether nothing arrives within a moment. */
  public boolean paused() throws IOException {
    if (live == null) {
      return false;
    }
    long start = System.nanoTime();
    while (live.available() == 0) {
      if (System.nanoTime() - start > PAUSE_NANOS) {
        return true;
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return false;
  }
}
