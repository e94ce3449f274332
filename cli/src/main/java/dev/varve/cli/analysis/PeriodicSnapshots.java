package dev.varve.cli.analysis;

import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.core.NotFoundException;
import dev.varve.query.Result;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a snapshot periodically, and analyses it, on a thread of its own. A round is skipped if the
 * last one is still under way or nothing was committed since.
 */
public final class PeriodicSnapshots implements AutoCloseable {
  private final Varve store;
  private final @Nullable Analysis analysis;
  private final Console console;
  private final CountDownLatch stop = new CountDownLatch(1);
  private @Nullable Thread thread;
  private @Nullable Result last;
  private long version;

  public PeriodicSnapshots(Varve store, @Nullable Analysis analysis, Console console) {
    this.store = store;
    this.analysis = analysis;
    this.console = console;
  }

  /** Starts the rounds. They end at the first failure, which goes to {@code onFailure}. */
  public void start(Duration period, Consumer<Throwable> onFailure) {
    thread =
        Thread.ofPlatform()
            .name("varve-rounds")
            .daemon()
            .uncaughtExceptionHandler((_, failure) -> onFailure.accept(failure))
            .start(() -> repeat(period.toNanos()));
  }

  private void repeat(long period) {
    long start = System.nanoTime();
    try {
      while (!stop.await(period - (System.nanoTime() - start) % period, TimeUnit.NANOSECONDS)) {
        if (store.version() != version) {
          round();
        }
      }
    } catch (InterruptedException | CancellationException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void round() {
    try (Snapshot snapshot = store.snapshot()) {
      version = snapshot.version();
      if (analysis == null) {
        console.tell(
            "snapshot of version "
                + version
                + ": "
                + Stores.size(snapshot.vertexCount(), snapshot.edgeCount()));
        return;
      }
      try {
        Result result = analysis.runQuietly(snapshot, last, () -> stop.getCount() == 0);
        forgetLast();
        last = result;
        analysis.print(snapshot, result);
      } catch (NotFoundException e) {
        // The source may be yet to come.
        console.tell("no result for version " + version + ": " + e.getMessage());
      }
    }
  }

  /** Ends the rounds, and returns the last result, which lasts until this is closed. */
  public @Nullable Result finish() {
    stop.countDown();
    try {
      if (thread != null) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return last;
  }

  private void forgetLast() {
    if (last != null) {
      last.close();
      last = null;
    }
  }

  @Override
  public void close() {
    finish();
    forgetLast();
  }
}
