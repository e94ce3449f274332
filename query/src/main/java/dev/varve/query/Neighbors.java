package dev.varve.query;

import dev.varve.query.lists.ListCursor;

/** The distinct neighbours of one vertex, by rising number. A self-loop makes it its own. */
public sealed interface Neighbors permits ListCursor {
  /** Moves to the next neighbour and returns it, or -1 after the last. */
  int next();

  /** Tells whether this neighbour is one both by an out-edge and by another, in-edge. */
  boolean isMutual();

  /** Puts this neighbour in the frontier that {@link Graph#listMap} returns. */
  void select();

  /**
   * Returns how many edges join any two different vertices: in a directed graph 2 if there is one
   * each way. Only if {@link Graph#hasEdgeLookup}.
   */
  int edgesBetween(int first, int second);
}
