package dev.varve.crashtest;

import java.util.List;
import java.util.Map;

/**
 * What a crash test did and found. Later releases may add components.
 *
 * @param crashes how often the store's process was ended
 * @param commits how many commits were acknowledged
 * @param points the crashes by what the store was doing, such as {@code checkpoint}
 * @param media the crashes by medium
 * @param faults the faults by kind: crashes, and those that the process lives through
 * @param failures empty if every promise was kept
 */
public record Report(
    long crashes,
    long commits,
    Map<String, Long> points,
    Map<String, Long> media,
    Map<String, Long> faults,
    List<Failure> failures) {

  /**
   * A broken promise. A simulation with this seed and this many crashes replays it.
   *
   * @param cause has the stack trace
   */
  public record Failure(long seed, long crashes, String message, Throwable cause) {
    @Override
    public String toString() {
      return "seed " + seed + " fails within " + crashes + " crashes: " + message;
    }
  }

  /** Returns this report, or throws its first failure as an {@link AssertionError}. */
  public Report requireClean() {
    if (!failures.isEmpty()) {
      throw new AssertionError(failures.getFirst().toString(), failures.getFirst().cause());
    }
    return this;
  }
}
