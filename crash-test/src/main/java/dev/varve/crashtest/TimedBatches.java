package dev.varve.crashtest;

import dev.varve.core.Batch;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Gives made-up commits kinds and times: mostly the clock's, and some that are late or leave a gap.
 */
final class TimedBatches {
  /** Events take twice the room of edges, so a large batch is cut to this. */
  private static final int MOST_UPDATES = LargeBatches.MOST_UPDATES / 2;

  private static final List<String> KINDS = List.of("", "a", "b");

  private TimedBatches() {}

  /** The times stay around the Unix epoch, on both sides of it. */
  static Batch of(
      Batch untimed, TimeWindow window, Optional<Instant> clock, RandomGenerator random) {
    Duration step = window.step();
    Instant now = clock.orElse(Instant.EPOCH.minus(step.multipliedBy(5)));
    now =
        now.plus(
            step.multipliedBy(
                random.nextInt(40) == 0 ? random.nextInt(20) : random.nextInt(5) / 4));
    Batch batch = random.nextInt(8) == 0 ? new Batch().advanceClock(now) : new Batch();
    Updates from = Updates.of(untimed);
    Updates to = Updates.of(batch);
    boolean hasKinds = random.nextBoolean();
    for (int i = 0; i < Math.min(MOST_UPDATES, from.size()); i++) {
      Instant time =
          random.nextInt(6) == 0
              ? now.minus(step.multipliedBy(random.nextInt(30)).dividedBy(2))
              : now;
      boolean undated = from.operation(i) == Updates.REMOVE_EDGE && random.nextBoolean();
      to.at(undated ? Times.NONE : Times.of(time));
      batch.kind(hasKinds ? KINDS.get(random.nextInt(KINDS.size())) : "");
      to.appendEdgeFrom(from, i);
    }
    to.positions().putAll(from.positions());
    return batch;
  }
}
