package dev.varve.cli.process;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** While this is open, SIGINT and SIGTERM ask the work to stop, and wait for it to close this. */
public final class OnSignal implements AutoCloseable {
  /** A store is safe at any moment, so work that does not stop in time is simply cut off. */
  private static final long PATIENCE_SECONDS = 30;

  /**
   * Work that was stopped has yet to say how it ended, and whether its store closed without loss.
   */
  private static final Duration TIME_TO_REPORT = Duration.ofMillis(300);

  private final Thread owner = Thread.currentThread();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook;

  private volatile @Nullable Runnable stop;

  public OnSignal() {
    hook = new Thread(this::stopAndWait, "varve-signal");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Says how to stop the work. Until then a signal ends the process at once. */
  public void stopWith(Runnable stop) {
    this.stop = stop;
  }

  private void stopAndWait() {
    Runnable known = stop;
    if (known == null) {
      return;
    }
    known.run();
    try {
      if (closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        var _ = owner.join(TIME_TO_REPORT);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and now returns.
    }
  }
}
