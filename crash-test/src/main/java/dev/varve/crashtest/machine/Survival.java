package dev.varve.crashtest.machine;

import java.util.random.RandomGenerator;

/**
 * How one file or directory fares in a power cut. All or nothing, and all but a little, find more
 * than fair coins do: those almost never leave a whole frame after a torn one.
 */
record Survival(RandomGenerator random, double keeping, double garbling) {
  private static final double[] KEEPING = {0, 0, 1, 0.5, 0.9, 0.995};

  static Survival draw(RandomGenerator random) {
    return new Survival(
        random, KEEPING[random.nextInt(KEEPING.length)], random.nextInt(3) == 0 ? 0.5 : 0);
  }

  /** Tells whether one change that was not durable survives. */
  boolean keeps() {
    return random.nextDouble() < keeping;
  }

  /** Tells whether a change that did not survive leaves noise, rather than what was there. */
  boolean garbles() {
    return random.nextDouble() < garbling;
  }
}
