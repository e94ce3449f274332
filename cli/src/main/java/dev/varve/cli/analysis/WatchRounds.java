package dev.varve.cli.analysis;

import dev.varve.Varve;
import dev.varve.View;
import dev.varve.Watch;
import dev.varve.core.VarveException;
import dev.varve.query.Result;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rounds that follow the commits. The store warns of one that fails, and only a failure of the last
 * is the command's.
 */
public final class WatchRounds implements Rounds {
  /** How soon the thread notices that it is to stop. */
  private static final Duration PATIENCE = Duration.ofMillis(100);

  private final Varve store;
  private final RoundPrinter printer;
  private final Watch watch;
  private final RoundThread thread = new RoundThread();

  public WatchRounds(Varve store, RoundPrinter printer) {
    this.store = store;
    this.printer = printer;
    watch = printer.analysis.watch(store);
  }

  public Watch watch() {
    return watch;
  }

  @Override
  public void begin() {
    try (Result first = newest()) {
      if (first != null && printer.printsChanges) {
        printer.print(first);
      }
    }
  }

  @Override
  public void start(Consumer<Throwable> onFailure) {
    long begun = watch.version();
    thread.start(
        () -> {
          for (long seen = begun; !thread.isStopped(); ) {
            try (Result result = after(seen)) {
              seen =
                  result != null
                      ? result.summary().version()
                      : watch.failure().isPresent() ? watch.version() : seen;
              if (result != null) {
                printer.print(result);
              }
            }
          }
        },
        onFailure);
  }

  @Override
  public void awaitRound(Runnable onDone) {
    try (Result result = newest()) {
      onDone.run();
      if (result != null) {
        printer.print(result);
      }
    }
  }

  @Override
  public void finish(Runnable onSaved) {
    thread.stop();
    onSaved.run();
    try (Result _ = newest();
        Result last = watch.result()) {
      printer.print(last);
    }
    try (View whole = store.view()) {
      printer.analysis.read(whole).close(); // It refuses a kind that never came.
    }
  }

  /** Returns the result with all commits, or null if its round has failed. */
  private @Nullable Result newest() {
    try {
      return watch.await(store.version());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new VarveException("a round was interrupted", e);
    } catch (VarveException e) {
      return null;
    }
  }

  private @Nullable Result after(long version) throws InterruptedException {
    try {
      return watch.await(version + 1, PATIENCE).orElse(null);
    } catch (VarveException e) {
      return null;
    }
  }

  @Override
  public void close() {
    try (printer;
        watch) {
      thread.stop();
    }
  }
}
