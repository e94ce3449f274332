package dev.varve.cli.analysis;

import dev.varve.CycleQuery;
import dev.varve.CycleWatch;
import dev.varve.Varve;
import dev.varve.core.Reading;
import dev.varve.platform.threads.Uninterrupted;
import dev.varve.server.tables.Readings;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/** Rounds that print the cycles which each commit completes. */
public final class CycleRounds implements Rounds {
  private static final Duration PATIENCE = Duration.ofMillis(100);

  private final Varve store;
  private final CyclePrinter printer;
  private final CycleWatch watch;
  private final Reading reading;
  private final RoundThread thread = new RoundThread();

  public CycleRounds(Varve store, CycleQuery query, Reading reading, CyclePrinter printer) {
    this.store = store;
    this.printer = printer;
    watch = store.watchCycles(query, reading, printer);
    this.reading = reading;
  }

  @Override
  public void start(Consumer<Throwable> onFailure) {
    thread.start(
        () -> {
          while (thread.pause(PATIENCE.toNanos())) {
            watch.await(0, Duration.ZERO); // It throws the watch's failure.
          }
        },
        onFailure);
  }

  @Override
  public void awaitRound(Runnable onDone) {
    Uninterrupted.get(() -> watch.await(store.version(), ChronoUnit.FOREVER.getDuration()));
    onDone.run();
  }

  @Override
  public void finish(Runnable onSaved) {
    thread.stop();
    onSaved.run();
    awaitRound(() -> {});
    Readings.narrow(store.view(), reading).close(); // It refuses a kind that never came.
  }

  @Override
  public void close() {
    try (printer;
        watch) {
      thread.stop();
    }
  }
}
