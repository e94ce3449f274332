package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.core.Direction;
import dev.varve.core.internal.Steps;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import java.util.stream.IntStream;

/** Finds the events of a spill that have expired. */
final class Expiry {
  /**
   * The oldest step of each out-list, and of all.
   *
   * @param byEntry each as its distance from {@code ofAll}, or less
   */
  private record Oldest(long ofAll, IntArray byEntry) {}

  private Expiry() {}

  /**
   * Adds 1 for each vertex with an event before the step {@code firstKept}. The first call reads
   * the spill.
   */
  static void addSources(Run spill, Shape shape, long firstKept, IdTable ids) {
    if (firstKept == Steps.NONE) {
      return;
    }
    Lists lists = spill.added(Direction.OUT);
    Oldest oldest =
        spill.derived(
            Oldest.class, () -> scan(lists, shape.recordsPerEvent()), made -> made.byEntry.close());
    for (int entry = 0; oldest.ofAll < firstKept && entry < lists.entries(); entry++) {
      if (oldest.ofAll + oldest.byEntry.get(entry) < firstKept) {
        ids.add(lists.vertex(entry), 1);
      }
    }
  }

  private static Oldest scan(Lists lists, int stride) {
    long all =
        IntStream.range(0, lists.entries())
            .mapToLong(entry -> oldest(lists, entry, stride))
            .min()
            .orElse(Steps.FOR_EVER);
    IntArray byEntry = new IntArray(lists.entries());
    for (int entry = 0; entry < lists.entries(); entry++) {
      byEntry.set(entry, (int) Math.min(Integer.MAX_VALUE, oldest(lists, entry, stride) - all));
    }
    return new Oldest(all, byEntry);
  }

  private static long oldest(Lists lists, int entry, int stride) {
    long oldest = Steps.FOR_EVER;
    long steps = lists.weights(entry);
    for (long i = 0, degree = lists.degree(entry); i < degree; i += stride) {
      oldest = Math.min(oldest, (long) Memory.getDouble(steps + i * Double.BYTES));
    }
    return oldest;
  }
}
