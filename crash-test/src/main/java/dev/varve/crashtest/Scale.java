package dev.varve.crashtest;

import dev.varve.store.Config;
import java.util.random.RandomGenerator;

/**
 * The size of a trial. Tiny ones come to every rare moment, and large ones take the paths that only
 * much work takes: batches of several slices, lookups in parallel, long lists, a locality order.
 */
enum Scale {
  TINY(40, 150, 400),
  LARGE(4, 24, 6000);

  /** A large trial takes as long as some fifty tiny ones. */
  private static final int TINY_PER_LARGE = 100;

  final int mostCrashes;

  /** The most that is asked of the store between two crashes. */
  final int mostSteps;

  /** About as many calls to the devices as those steps make. */
  final int mostCalls;

  Scale(int mostCrashes, int mostSteps, int mostCalls) {
    this.mostCrashes = mostCrashes;
    this.mostSteps = mostSteps;
    this.mostCalls = mostCalls;
  }

  /** A user's workload, or budget, has a size of its own. */
  static Scale draw(Config given, boolean ownWorkload, RandomGenerator random) {
    boolean free = !ownWorkload && given.logBytes == 0 && given.pmemBytes == 0 && given.memory == 0;
    return random.nextInt(TINY_PER_LARGE) == 0 && free ? LARGE : TINY;
  }
}
