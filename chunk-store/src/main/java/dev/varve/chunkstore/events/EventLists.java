package dev.varve.chunkstore.events;

import dev.varve.core.Direction;

/** Each vertex's events that add an edge, and that no removal hides. */
public interface EventLists {
  /** Appends those in a range of time, which includes its start and not its end. */
  void read(Direction direction, int id, long from, long to, EventList into);

  /** Returns about how many a vertex has. It may stop once they are enough. */
  long count(Direction direction, int id, int enough);
}
