package dev.varve.crashtest;

import dev.varve.core.Batch;
import dev.varve.core.Key;
import java.util.random.RandomGenerator;

/**
 * Makes up commits of every kind among a few skewed keys.
 *
 * @param updates the most in one batch
 * @param churns whether some batches only remove and name a vertex again and again, which uses up
 *     ids, and so brings about key files and a key index, while the graph stays small
 */
record RandomBatches(boolean weighted, int keys, int updates, boolean churns) {
  /** So many always fit a commit in the smallest log. */
  static final int MOST_UPDATES = 70;

  Batch next(RandomGenerator random) {
    Batch batch = new Batch();
    if (churns && random.nextInt(4) > 0) {
      Key vertex = random.nextInt(4) == 0 ? Key.of("again") : Key.of(-1 - random.nextInt(3));
      for (int i = 0; i < MOST_UPDATES; i++) {
        batch.removeVertex(vertex).addVertex(vertex);
      }
      return batch;
    }
    boolean onlyAdds = random.nextInt(3) == 0;
    for (int left = random.nextInt(updates + 1); left > 0; left--) {
      update(batch, onlyAdds ? 99 : random.nextInt(100), random);
    }
    String source = "source " + random.nextInt(3);
    return switch (random.nextInt(12)) {
      case 0 -> batch.forgetPosition(source);
      case 1, 2, 3, 4 -> batch.position(source, random.nextLong(Long.MAX_VALUE));
      default -> batch;
    };
  }

  private void update(Batch batch, int choice, RandomGenerator random) {
    Key source = key(random);
    if (choice < 1) {
      batch.removeVertex(source);
    } else if (choice < 4) {
      batch.addVertex(source);
    } else if (choice < 35) {
      batch.remove(source, key(random));
    } else if (weighted) {
      batch.add(source, key(random), random.nextInt(8) - 2.5);
    } else {
      batch.add(source, key(random));
    }
  }

  private Key key(RandomGenerator random) {
    int number = random.nextInt(1 + random.nextInt(keys));
    return switch (number % 6) {
      case 0 -> Key.of("é" + number);
      case 1 -> Key.of("vertex " + number);
      case 2 -> Key.of(Long.MIN_VALUE + number);
      case 3 -> Key.of(number * 0x1234_5678_9abL);
      default -> Key.of(number);
    };
  }
}
