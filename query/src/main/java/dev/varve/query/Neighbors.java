package dev.varve.query;

import dev.varve.query.engine.Cursor;

/** The distinct neighbours of one vertex, by rising number. A self-loop makes it its own. */
public sealed interface Neighbors permits Cursor {
  /** Moves to the next neighbour and returns it, or -1 after the last. */
  int next();

  /** Tells whether this neighbour is one both by an out-edge and by another, in-edge. */
  boolean isMutual();

  /** Puts this neighbour in the frontier that {@link Graph#listMap} returns. */
  void select();
}
