package dev.varve.chunkstore.events;

import dev.varve.core.Direction;
import java.util.function.IntConsumer;

/** The events of one layer. A range of time includes its start, and not its end. */
public interface EventSource {
  /** Returns the events of a range. */
  EventRows between(long from, long to);

  /** Returns the same in any order, which may take less time. */
  default EventRows unordered(long from, long to) {
    return between(from, to);
  }

  /**
   * Returns those that have a vertex as their source, or for {@link Direction#IN} as their target.
   */
  EventRows of(Direction direction, int id, long from, long to);

  /** Visits the other end of each of those, in any order. That takes no sorting. */
  void forEachNeighbor(Direction direction, int id, long from, long to, IntConsumer visitor);

  /** Returns about how many events a vertex has at any time. It may stop once they are enough. */
  int count(Direction direction, int id, int enough);

  /**
   * Brings what reading some vertices needs into the cache, in loops whose misses overlap. It
   * returns a number that only keeps the compiler from dropping them.
   */
  default int warm(Direction direction, int[] ids, long[] before) {
    return 0;
  }

  /** Returns about how many events a range has. */
  int count(long from, long to);

  /** Adds up the events for each of some equal steps of time. */
  void count(long start, long step, long[] counts);

  /** Returns the earliest time in a range, or the greatest number. */
  long firstTime(long from, long to);

  /** Returns false if a range is known to have no removal. */
  boolean mayRemove(long from, long to);

  /** Visits the vertices that were added by themselves. */
  void forEachLone(IntConsumer visitor);
}
