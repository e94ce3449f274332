package dev.varve.query.lists;

import dev.varve.core.Direction;
import dev.varve.query.state.VertexSet;
import java.util.List;
import java.util.Optional;

/** Brings the live lists of a graph to the loops, on the workers of a run. */
public interface ListSource extends AutoCloseable {
  /**
   * How a round reads its edges.
   *
   * @param pulls whether it scans the targets' lists, rather than reading the frontier's
   * @param work the estimated cost, in edges
   */
  record Pass(boolean pulls, long work) {}

  /** The targets of a round, of which some may not listen. */
  interface Targets {
    /** Tells whether every vertex sends. */
    boolean isFromAll();

    /** Tells whether some may not listen. */
    boolean isSelective();

    /** Tells whether a target that listens may stop before the end of its list. */
    boolean stopsEarly();

    /** Keeps the vertices that listen at the front, and returns their number. */
    int keep(int[] vertices, int count);

    /** Takes the vertices that do not listen out of a block. */
    void keep(VertexBlock block);
  }

  /** Takes lists on the worker that found them. They are valid during the call. */
  interface Sink<T> {
    void accept(int worker, T lists);

    /** Tells whether it can take lists that are {@link InPlaceLists in place}. */
    default boolean readsInPlace(boolean compressed) {
      return false;
    }

    default void acceptInPlace(int worker, InPlaceLists lists) {
      throw new IllegalStateException("these lists must come in batches");
    }
  }

  /** Chooses how to follow the edges in the frontier's lists of a direction. */
  Pass plan(Direction direction, VertexSet frontier, Targets targets);

  /** Yields the live edges of some vertices in any order, as lists or parts, none of them empty. */
  void read(Direction direction, VertexSet vertices, long work, Sink<ListBatch> sink);

  /** Does the same for the targets that listen. Only if a {@link #plan} pulls. */
  default void scan(Direction direction, Targets targets, long work, Sink<ListBatch> sink) {
    throw new IllegalStateException("this source never pulls");
  }

  /** Yields each vertex once, with all its lists of those directions. */
  void readWhole(List<Direction> directions, VertexSet vertices, Sink<WholeLists> sink);

  /** Returns a way to look single edges up, if that is cheap. */
  default Optional<EdgeLookup> lookup() {
    return Optional.empty();
  }

  /** Returns the fast way to add up over all neighbours, if there is one. */
  default Optional<NeighborSums> sums() {
    return Optional.empty();
  }

  /** Returns the bytes that were read from disk. */
  default long bytesRead() {
    return 0;
  }

  @Override
  void close();
}
