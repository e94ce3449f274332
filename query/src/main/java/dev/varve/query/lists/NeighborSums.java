package dev.varve.query.lists;

import dev.varve.core.Direction;
import dev.varve.query.state.Doubles;

/**
 * Adds up an array over the neighbours of every vertex. No code of an algorithm runs for an edge,
 * and nothing is checked for one, so this is the fastest way through a whole graph.
 */
public interface NeighborSums {
  /** The total of a vertex without neighbours. Adding anything else to it gives something else. */
  double NOTHING = -0.0;

  /**
   * An array with an entry for each vertex.
   *
   * @param wide whether the entries are doubles, and not floats
   * @param weighted whether each, a float, counts times the weight of its edge
   */
  record Terms(long address, boolean wide, boolean weighted) {}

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
  long sum(Direction direction, Terms terms, Doubles scratch, BlockSink sink);

  /** Sums that need no column, and give {@link #NOTHING} for a vertex without neighbours. */
  interface InPlace extends NeighborSums {
    /** Returns a bitmap of the vertices whose list of a direction has a live edge. */
    long[] owners(Direction direction);

    long sum(Direction direction, Terms terms, BlockSink sink);

    @Override
    default long sum(Direction direction, Terms terms, Doubles scratch, BlockSink sink) {
      return sum(direction, terms, sink);
    }
  }
}
