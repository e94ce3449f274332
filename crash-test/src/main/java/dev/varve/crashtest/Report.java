package dev.varve.crashtest;

import java.util.List;
import java.util.Map;

/** What a crash test did and found. */
public sealed interface Report permits ReportBuilder.Outcome {
  /** A broken promise. */
  sealed interface Failure permits ReportBuilder.Finding {
    /** Returns the seed that replays it in a simulation. */
    long seed();

    /** Returns how many crashes that simulation needs at most. */
    long crashes();

    /** Returns what was wrong, and in which setting. */
    String message();

    /** Returns the exception, which has the stack trace. */
    Throwable cause();
  }

  /** Returns how often the store's process was ended. */
  long crashes();

  /** Returns how many commits were acknowledged. */
  long commits();

  /** Returns the crashes by what the store was doing, such as {@code checkpoint}. */
  Map<String, Long> points();

  /** Returns the crashes by medium. */
  Map<String, Long> media();

  /** Returns the faults by kind: crashes, and those that the process lives through. */
  Map<String, Long> faults();

  /** Returns the failures, of which there are none if every promise was kept. */
  List<Failure> failures();

  /** Returns this report, or throws its first failure as an {@link AssertionError}. */
  default Report requireClean() {
    if (!failures().isEmpty()) {
      throw new AssertionError(failures().getFirst().toString(), failures().getFirst().cause());
    }
    return this;
  }
}
