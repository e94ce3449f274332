package dev.varve;

import dev.varve.core.Key;
import dev.varve.store.view.NeighborCursor;

/** The neighbour that is being visited. It is valid only during that call, and on its thread. */
public sealed interface Neighbor permits NeighborCursor {
  /** Returns the neighbour's key. */
  Key key();

  /** Tells whether the key is an integer. */
  boolean isInteger();

  /** Returns an integer key without allocating. */
  long integer();

  /** Returns the weight of the edge, which is 1 in an unweighted store. */
  double weight();
}
