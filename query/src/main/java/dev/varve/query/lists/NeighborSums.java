package dev.varve.query.lists;

import dev.varve.core.Direction;
import dev.varve.query.state.Doubles;

/**
 * Adds up an array over the neighbours of every vertex. No code of an algorithm runs for an edge,
 * and nothing is checked for one, so this is the fastest way through a whole graph.
 */
public interface NeighborSums {

  /** Takes the totals of a block of vertices, on the worker that found them. */
  @FunctionalInterface
  interface BlockSink {
    /** The total of {@code from} is first in the array. */
    void accept(int worker, int from, int to, double[] totals);
  }

  /**
   * Yields every number below the bound once, and returns how many neighbours were read. It may use
   * a column of zeros meanwhile.
   */
  long sum(Direction direction, ListSums terms, Doubles scratch, BlockSink sink);
}
