package dev.varve.query.table;

import dev.varve.query.RunOptions;

/** The values that a result lists: those above one number and below another. NaN is no bound. */
public record Bounds(double above, double below) {
  public static final Bounds NONE = new Bounds(Double.NaN, Double.NaN);

  public static Bounds of(RunOptions options) {
    return new Bounds(options.above().orElse(Double.NaN), options.below().orElse(Double.NaN));
  }

  /** Returns these without infinity. */
  public Bounds reached() {
    return Double.isNaN(below) ? new Bounds(above, Double.POSITIVE_INFINITY) : this;
  }

  public boolean passesAll() {
    return Double.isNaN(above) && Double.isNaN(below);
  }

  public boolean passes(double value) {
    return (Double.isNaN(above) || value > above) && (Double.isNaN(below) || value < below);
  }
}
