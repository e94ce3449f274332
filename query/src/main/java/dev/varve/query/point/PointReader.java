package dev.varve.query.point;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;

/** Reads the live lists of single vertices. It belongs to one thread. */
public interface PointReader {
  /**
   * Returns a vertex's neighbours, sorted by number. The next call of this method may reuse the
   * list.
   */
  Records neighbors(Direction direction, int vertex);

  /** Returns how many there are. */
  int degree(Direction direction, int vertex);
}
