package dev.varve.core;

import java.util.Locale;

/** What the weight of an edge is that was added more than once. A removal starts it afresh. */
public enum Combine {
  /** The weight that came last. */
  LAST,
  /** The sum of the weights, which stops at the largest finite number. */
  SUM,
  /** The least weight. */
  MIN,
  /** The greatest weight. */
  MAX,
  /** How often the edge was added. Weights are ignored. */
  COUNT;

  /** Returns the weight of an edge that had one, and then was added with another. */
  public double apply(double earlier, double later) {
    return switch (this) {
      case LAST -> later;
      case SUM, COUNT -> Math.clamp(earlier + later, -Double.MAX_VALUE, Double.MAX_VALUE);
      case MIN -> Math.min(earlier, later);
      case MAX -> Math.max(earlier, later);
    };
  }

  /** Tells whether adding an edge twice gives another weight than adding it once. */
  public boolean accumulates() {
    return this == SUM || this == COUNT;
  }

  /** Returns the name in lower case, as the command has it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
