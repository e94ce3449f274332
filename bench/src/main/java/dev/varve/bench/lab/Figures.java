package dev.varve.bench.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Named numbers from the trials of one measurement. A trial's process prints them as {@code
 * name=value}.
 */
public final class Figures {
  private final Map<String, List<Double>> values = new LinkedHashMap<>();

  /** Hands a figure to the parent process. */
  public static void print(String name, double value) {
    System.out.println(name + "=" + value);
  }

  /** Returns the value at {@code share} of the way through sorted samples. */
  public static double percentile(long[] sorted, double share) {
    return (double) sorted[(int) Math.min(sorted.length - 1, sorted.length * share)];
  }

  public void add(String name, double value) {
    values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
  }

  /**
   * Takes what a process printed, its whole time as {@code wall}, and its peak memory as {@code
   * resident}.
   */
  public void add(Child.Outcome outcome) {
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

  /** Returns the names, in the order in which they came. */
  public Set<String> names() {
    return values.keySet();
  }

  public double median(String name) {
    return median(of(name));
  }

  public double most(String name) {
    return Spread.of(of(name)).most();
  }

  /** Returns the median of some times, and their range if there are several. */
  public String spread(String name) {
    return Spread.of(of(name)).text(Scoreboard::seconds);
  }

  /** Does the same for the rates at which so many edges went in some times. */
  public String rate(double edges, String name) {
    return Spread.of(Arrays.stream(of(name)).map(seconds -> edges / seconds / 1e6).toArray())
            .text(rate -> Scoreboard.format("%.1f", rate))
        + " M edges/s";
  }

  /** Returns the ratios of two figures that were measured in turns. */
  public Spread ratio(String over, String under) {
    return ratio(over, this, under);
  }

  /** Does the same with the second figure from other trials. */
  public Spread ratio(String over, Figures others, String under) {
    double[] above = of(over);
    double[] below = others.of(under);
    if (above.length != below.length) {
      return Spread.of(
          Arrays.stream(above)
              .flatMap(each -> Arrays.stream(below).map(other -> each / other))
              .toArray());
    }
    return Spread.of(
        IntStream.range(0, above.length).mapToDouble(i -> above[i] / below[i]).toArray());
  }

  public static double median(double[] samples) {
    return Spread.of(samples).median();
  }

  private double[] of(String name) {
    List<Double> found = values.get(name);
    if (found == null) {
      throw new IllegalStateException("no trial gave " + name);
    }
    return found.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
