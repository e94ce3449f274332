package dev.varve.adjacency;

import dev.varve.chunkstore.Shape;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import org.jspecify.annotations.Nullable;

/**
 * Says when a generation of events is frozen before it is full. One that spans a window goes so
 * that what has expired gives its space back. A large one goes because a spill is in the order of
 * time, which a generation has to be sorted into for each read.
 */
final class GenerationAge {
  /** A generation of less is not worth the syncs of a spill. */
  private static final long SMALL_BYTES = 64 << 10;

  /** After this many small ones, the larger spills before them have expired. */
  private static final int MOST_SMALL = 2;

  /** This is about two million events. */
  private static final long LARGE_BYTES = 64 << 20;

  private final @Nullable Steps steps;
  private final long largeBytes;

  /** The clock when the generation began, or when it first showed a time. */
  private long start;

  private int smallInARow;

  /** Sorting a generation may take about as much memory as its buffers. */
  GenerationAge(Shape shape, HotBudget budget, long clock) {
    steps = shape.steps();
    largeBytes = Math.clamp(budget.poolBytes(), SMALL_BYTES, LARGE_BYTES);
    start = clock;
  }

  /** Tells whether the generation is so many times as old, or as large, as it should get. */
  boolean isOver(int times, long clock, long bytes) {
    start = start == Times.NONE ? clock : start;
    if (steps == null || start == Times.NONE) {
      return false;
    }
    boolean old = steps.floor(clock) - steps.floor(start) >= times * steps.length();
    return bytes >= times * largeBytes
        || (old && (bytes >= SMALL_BYTES || smallInARow < MOST_SMALL));
  }

  /** Notes that a generation of that size was frozen. */
  void restart(long clock, long bytes) {
    start = clock;
    smallInARow = bytes < SMALL_BYTES ? smallInARow + 1 : 0;
  }
}
