package dev.varve.cli.analysis;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The thread that rounds run on, and the signal that ends it. */
final class RoundThread {
  /** Has rounds until {@link #isStopped}. */
  interface Loop {
    void run() throws InterruptedException;
  }

  private final CountDownLatch stop = new CountDownLatch(1);
  private @Nullable Thread thread;

  void start(Loop loop, Consumer<Throwable> onFailure) {
    thread =
        Thread.ofPlatform()
            .name("varve-rounds")
            .daemon()
            .uncaughtExceptionHandler((_, failure) -> onFailure.accept(failure))
            .start(
                () -> {
                  try {
                    loop.run();
                  } catch (InterruptedException | CancellationException stopped) {
                    Thread.currentThread().interrupt();
                  }
                });
  }

  boolean isStopped() {
    return stop.getCount() == 0;
  }

  /** Waits that long, and tells whether to go on. */
  boolean pause(long nanos) throws InterruptedException {
    return !stop.await(nanos, TimeUnit.NANOSECONDS);
  }

  void stop() {
    stop.countDown();
    try {
      if (thread != null) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
