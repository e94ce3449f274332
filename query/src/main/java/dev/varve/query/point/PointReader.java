package dev.varve.query.point;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;

/** Reads the live lists of single vertices, by id. It belongs to one thread. */
@FunctionalInterface
public interface PointReader {
  /** Returns a vertex's neighbours, sorted by id. The next call may reuse the list. */
  Records neighbors(Direction direction, int id);
}
