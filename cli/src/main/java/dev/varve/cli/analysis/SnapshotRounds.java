package dev.varve.cli.analysis;

import static java.util.Objects.requireNonNull;

import dev.varve.Snapshot;
import dev.varve.Varve;
import dev.varve.View;
import dev.varve.cli.options.Stores;
import dev.varve.cli.output.Console;
import dev.varve.cli.output.ProgressMeter;
import dev.varve.core.NotFoundException;
import dev.varve.query.Result;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rounds that each take a snapshot. One is skipped if the last is still under way or nothing was
 * committed since.
 */
public final class SnapshotRounds implements Rounds {
  private final Varve store;
  private final @Nullable RoundPrinter printer;
  private final @Nullable Duration period;
  private final int trials;
  private final Console console;
  private final RoundThread thread = new RoundThread();
  private @Nullable Result last;
  private long version;

  /**
   * Without a period there is only the last round, and without a printer a round is only its
   * snapshot.
   */
  public SnapshotRounds(
      Varve store,
      @Nullable RoundPrinter printer,
      @Nullable Duration period,
      int trials,
      Console console) {
    this.store = store;
    this.printer = printer;
    this.period = period;
    this.trials = trials;
    this.console = console;
  }

  @Override
  public void begin() {
    if (printer != null && printer.printsChanges && store.version() > 0) {
      round();
    }
  }

  @Override
  public void start(Consumer<Throwable> onFailure) {
    if (period != null) {
      long nanos = period.toNanos();
      long start = System.nanoTime();
      thread.start(
          () -> {
            while (thread.pause(nanos - (System.nanoTime() - start) % nanos)) {
              if (store.version() != version) {
                round();
              }
            }
          },
          onFailure);
    }
  }

  /** Prints the result of a round that was had elsewhere. */
  public void print(Result result) {
    requireNonNull(printer).print(result);
  }

  private void round() {
    try (Snapshot snapshot = store.snapshot()) {
      version = snapshot.version();
      if (printer == null) {
        console.tell(
            "snapshot of version "
                + version
                + ": "
                + Stores.size(snapshot.vertexCount(), snapshot.edgeCount()));
        return;
      }
      try (View view = printer.analysis.readSoFar(snapshot)) {
        Result result = printer.analysis.runQuietly(view, last, thread::isStopped);
        try (Result _ = last) {
          last = result;
        }
        if (printer.printsChanges) {
          printer.print(result);
        } else {
          printer.analysis.print(view, result);
        }
      }
    } catch (NotFoundException e) {
      // The source may be yet to come.
      console.tell("no result for version " + version + ": " + e.getMessage());
    }
  }

  @Override
  public void finish(Runnable onSaved) {
    thread.stop();
    if (printer == null && period == null) {
      return;
    }
    Snapshot snapshot;
    try (ProgressMeter _ = ProgressMeter.busy(console, "snapshot")) {
      snapshot = store.snapshot();
    }
    onSaved.run();
    try (snapshot;
        View view = printer == null ? snapshot : printer.analysis.read(snapshot)) {
      if (printer != null && printer.printsChanges) {
        try (Result result = printer.analysis.runQuietly(view, last, () -> false)) {
          printer.print(result);
        }
      } else if (printer != null) {
        printer.analysis.runAndPrint(view, last, trials);
      }
    }
    Stores.merge(store);
  }

  @Override
  public void close() {
    try (printer) {
      thread.stop();
      if (last != null) {
        last.close();
      }
    }
  }
}
