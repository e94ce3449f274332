package dev.varve.crashtest;

import dev.varve.core.Batch;
import java.util.random.RandomGenerator;

/**
 * Makes up the commits of a {@link Scale#LARGE} trial, among densely numbered vertices.
 *
 * @param local whether most edges join vertices with close numbers
 * @param small makes the commits in between
 */
record LargeBatches(boolean weighted, boolean local, RandomBatches small) {

  /**
   * More than the applier sorts as one slice, and still a quarter of the log with all vertices new.
   */
  static final int MOST_UPDATES = 36_000;

  /** Enough for a key index and for a choice of order. */
  private static final int VERTICES = 12_000;

  Batch next(RandomGenerator random) {
    int kind = random.nextInt(6);
    if (kind == 0) {
      return small.next(random);
    }
    Batch batch = new Batch();
    int hub = random.nextInt(3);
    for (int left = random.nextBoolean() ? MOST_UPDATES : random.nextInt(MOST_UPDATES);
        left > 0;
        left--) {
      int source = kind == 1 ? hub : random.nextInt(VERTICES);
      int target =
          local && kind != 1 ? (source + random.nextInt(8)) % VERTICES : random.nextInt(VERTICES);
      if (kind == 2 && left % 1000 == 0) {
        batch.removeVertex(source);
      } else if (kind == 2 && random.nextBoolean()) {
        batch.remove(source, target);
      } else if (weighted) {
        batch.add(source, target, random.nextInt(8));
      } else {
        batch.add(source, target);
      }
    }
    return batch;
  }
}
