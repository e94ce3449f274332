package dev.varve.adjacency;

import dev.varve.chunkstore.Shape;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.log.StreamClock;

/**
 * Says when a generation of a store that keeps time is frozen for its age, so that what has expired
 * gives its space back.
 */
final class GenerationAge {
  /** A generation of less is not worth the syncs of a spill. */
  private static final long SMALL_BYTES = 64 << 10;

  /** After this many small ones, the larger spills before them have expired. */
  private static final int MOST_SMALL = 2;

  private final Shape shape;

  /** The clock when the generation began, or when it first showed a time. */
  private long start;

  private int smallInARow;

  GenerationAge(Shape shape, StreamClock clock) {
    this.shape = shape;
    start = clock.time();
  }

  /** Tells whether the generation spans so many windows. */
  boolean isOver(int windows, StreamClock clock, long bytes) {
    Steps steps = shape.steps();
    start = start == Times.NONE ? clock.time() : start;
    return steps != null
        && steps.count() > 0
        && start != Times.NONE
        && steps.at(clock.time()) - steps.at(start) >= windows * steps.count()
        && (bytes >= SMALL_BYTES || smallInARow < MOST_SMALL);
  }

  /** Notes that a generation of that size was frozen. */
  void restart(StreamClock clock, long bytes) {
    start = clock.time();
    smallInARow = bytes < SMALL_BYTES ? smallInARow + 1 : 0;
  }
}
