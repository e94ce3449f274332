package dev.varve.crashtest;

import dev.varve.crashtest.machine.InjectedFault;
import dev.varve.crashtest.model.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongConsumer;

/** A report in the making. */
final class ReportBuilder {
  record Outcome(
      long crashes,
      long commits,
      Map<String, Long> points,
      Map<String, Long> media,
      Map<String, Long> faults,
      Set<String> paths,
      List<Report.Failure> failures)
      implements Report {}

  record Finding(long seed, long crashes, String message, Throwable cause)
      implements Report.Failure {
    @Override
    public String toString() {
      return "seed " + seed + " fails within " + crashes + " crashes: " + message;
    }
  }

  long commits;

  /** The ways of doing things that only some sizes bring about, as far as they were taken. */
  private final Set<String> paths = new TreeSet<>();

  private final LongConsumer progress;
  private final Map<String, Long> points = new TreeMap<>();
  private final Map<String, Long> media = new TreeMap<>();
  private final Map<String, Long> faults = new TreeMap<>();
  private final List<Report.Failure> failures = new ArrayList<>();
  private long crashes;

  ReportBuilder(LongConsumer progress) {
    this.progress = progress;
  }

  long crashes() {
    return crashes;
  }

  int failures() {
    return failures.size();
  }

  void took(String path, boolean taken) {
    if (taken) {
      paths.add(path);
    }
  }

  void fault(InjectedFault fault) {
    faults.merge(label(fault), 1L, Long::sum);
  }

  void crash(CrashPoint point, String medium) {
    points.merge(label(point), 1L, Long::sum);
    media.merge(medium, 1L, Long::sum);
    progress.accept(++crashes);
  }

  void fail(long seed, long within, String setting, Throwable cause) {
    String what = cause instanceof Violation ? cause.getMessage() : cause.toString();
    failures.add(new Finding(seed, within, what + " (" + setting + ")", cause));
  }

  Report report() {
    return new Outcome(
        crashes,
        commits,
        Collections.unmodifiableMap(points),
        Collections.unmodifiableMap(media),
        Collections.unmodifiableMap(faults),
        Collections.unmodifiableSet(paths),
        List.copyOf(failures));
  }

  static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
