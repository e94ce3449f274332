package dev.varve.query.kernels;

import dev.varve.core.BadInputException;
import dev.varve.query.Graph;
import dev.varve.query.LocalGraph;

/** Checks what an algorithm is created with. */
public final class Checks {
  private Checks() {}

  public static int requireAtLeast(int least, int value, String name) {
    if (value < least) {
      throw new BadInputException(name + " must be " + least + " or more, not " + value);
    }
    return value;
  }

  public static void requireNoNegativeWeight(Graph graph, String algorithm) {
    requireNotNegative(graph.weights().least(), algorithm);
  }

  public static void requireNoNegativeWeight(LocalGraph graph, String algorithm) {
    requireNotNegative(graph.negativeWeight().orElse(0), algorithm);
  }

  private static void requireNotNegative(double weight, String algorithm) {
    if (weight < 0) {
      throw new BadInputException(
          algorithm + " cannot use negative weights, and an edge has the weight " + weight);
    }
  }

  static void requireNoOverflow(double distance, String algorithm) {
    if (distance > Double.MAX_VALUE) {
      throw new BadInputException(
          algorithm
              + " overflows: a distance is above "
              + Double.MAX_VALUE
              + "; scale the weights down");
    }
  }
}
