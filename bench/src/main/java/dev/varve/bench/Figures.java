package dev.varve.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Named numbers from the trials of one measurement. A trial's process prints them as {@code
 * name=value}.
 */
final class Figures {
  private final Map<String, List<Double>> values = new HashMap<>();

  /** Hands a figure to the parent process. */
  static void print(String name, double value) {
    System.out.println(name + "=" + value);
  }

  /** Returns the value at {@code share} of the way through sorted samples. */
  static double percentile(long[] sorted, double share) {
    return (double) sorted[(int) Math.min(sorted.length - 1, sorted.length * share)];
  }

  void add(String name, double value) {
    values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
  }

  /**
   * Takes what a process printed, its whole time as {@code wall}, and its peak memory as {@code
   * resident}.
   */
  void add(Child.Outcome outcome) {
    outcome
        .output()
        .lines()
        .filter(line -> line.matches("\\w+=[-+.\\dE]+"))
        .forEach(
            line -> {
              int equals = line.indexOf('=');
              add(line.substring(0, equals), Double.parseDouble(line.substring(equals + 1)));
            });
    add("wall", outcome.seconds());
    add("resident", (double) outcome.peakResidentBytes());
  }

  double median(String name) {
    List<Double> sorted = values.getOrDefault(name, List.of()).stream().sorted().toList();
    if (sorted.isEmpty()) {
      throw new IllegalStateException("no trial gave " + name);
    }
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }
}
