package dev.varve.bench.lab;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;

/** The median of some trials' figures, and their range. */
public record Spread(double median, double least, double most) {
  static Spread of(double... samples) {
    double[] sorted = Arrays.stream(samples).sorted().toArray();
    return new Spread(
        (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2,
        sorted[0],
        sorted[sorted.length - 1]);
  }

  /** Returns the geometric means of the medians, and of each end of the ranges. */
  public static Spread geometricMean(List<Spread> all) {
    return new Spread(mean(all, Spread::median), mean(all, Spread::least), mean(all, Spread::most));
  }

  public Spread times(double factor) {
    return new Spread(median * factor, least * factor, most * factor);
  }

  /** Spells the median, and the range if there is one. */
  String text(DoubleFunction<String> spelling) {
    return spelling.apply(median)
        + (least == most ? "" : " (" + spelling.apply(least) + " to " + spelling.apply(most) + ")");
  }

  @Override
  public String toString() {
    return text(ratio -> Scoreboard.format("%.2f", ratio));
  }

  private static double mean(List<Spread> all, ToDoubleFunction<Spread> figure) {
    return Math.exp(all.stream().mapToDouble(figure).map(Math::log).average().orElseThrow());
  }
}
