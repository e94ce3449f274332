package dev.varve.cli.output;

import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar on a terminal, which leaves no trace when it is closed. Elsewhere it is nothing.
 */
public final class ProgressMeter implements AutoCloseable {
  static final String CLEAR_LINE = "\r\u001b[K";

  /** As a total: there is no telling how much is to come. */
  public static final long UNKNOWN = -1;

  private static final int WIDTH = 79;
  private static final int STEPS_UNSHOWN = 1 << 12;
  private static final int REFRESH_MILLIS = 200;

  private final Console console;
  private final @Nullable ProgressBar bar;
  private long steps;
  private boolean closed;

  /** Starts a bar that counts to {@code total}, and shows it in units of {@code unitSize}. */
  public ProgressMeter(Console console, String task, long total, String unit, long unitSize) {
    this.console = console;
    bar =
        console.errIsTerminal()
            ? new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setUnit(unit, unitSize)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REFRESH_MILLIS)
                .continuousUpdate()
                .setConsumer(
                    new DelegatingProgressBarConsumer(
                        line -> console.err().print(CLEAR_LINE + line.replace("\r", "")), WIDTH))
                .build()
            : null;
  }

  public static ProgressMeter ofBytes(Console console, String task, long total) {
    return total < 0 || total >= 1 << 24
        ? new ProgressMeter(console, task, total, " MiB", 1 << 20)
        : new ProgressMeter(console, task, total, " KiB", 1 << 10);
  }

  /** Starts a bar that only shows that work goes on, and for how long. */
  public static ProgressMeter busy(Console console, String task) {
    return new ProgressMeter(console, task, UNKNOWN, "", 1);
  }

  public void step() {
    if (++steps % STEPS_UNSHOWN == 0) {
      at(steps);
    }
  }

  public void at(long done) {
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  @Override
  public void close() {
    if (bar != null && !closed) {
      closed = true;
      bar.close();
      console.err().print(CLEAR_LINE);
    }
  }
}
