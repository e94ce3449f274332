package dev.varve.cli.ingest;

import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.VarveException;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.formats.read.options.TimeOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Moves a store's clock along with the machine's, so that its events expire also while none come.
 */
public final class IdleClock implements AutoCloseable {
  /** A shorter step is followed this far behind, since each move is a commit. */
  private static final Duration LEAST_PERIOD = Duration.ofMillis(100);

  private static final Duration MOST_PERIOD = Duration.ofSeconds(1);

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().name("varve-clock").daemon().factory());

  /** Starts, if the times of rows are the machine's. */
  public IdleClock(Varve store, TimeOptions times, Consumer<String> notices) {
    store
        .window()
        .filter(_ -> times.isNow())
        .ifPresent(
            window -> {
              long period =
                  Math.clamp(
                      window.step().toMillis() / 4,
                      LEAST_PERIOD.toMillis(),
                      MOST_PERIOD.toMillis());
              var _ =
                  timer.scheduleWithFixedDelay(
                      new Tick(store, Steps.of(window), notices),
                      period,
                      period,
                      TimeUnit.MILLISECONDS);
            });
  }

  @Override
  public void close() {
    timer.close();
  }

  private static final class Tick implements Runnable {
    private final Varve store;
    private final Steps steps;
    private final Consumer<String> notices;
    private boolean failing;

    Tick(Varve store, Steps steps, Consumer<String> notices) {
      this.store = store;
      this.steps = steps;
      this.notices = notices;
    }

    @Override
    public void run() {
      Instant now = Instant.now();
      try {
        if (store
            .clock()
            .filter(clock -> Times.of(clock) < steps.floor(Times.of(now)))
            .isPresent()) {
          store.commit(new Batch().advanceClock(now));
        }
        failing = false;
      } catch (VarveException e) {
        if (!failing) {
          notices.accept("the clock stands still: " + e.getMessage());
        }
        failing = true;
      }
    }
  }
}
