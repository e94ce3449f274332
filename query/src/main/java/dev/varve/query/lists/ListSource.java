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

    /** Keeps the vertices that listen at the front, and returns their number. */
    int keep(int[] vertices, int count);
  }

  /** Takes lists on the worker that found them. They are valid during the call. */
  interface Sink<T> {
    void accept(int worker, T lists);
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

  /** Returns the bytes that were read from disk. */
  default long bytesRead() {
    return 0;
  }

  @Override
  void close();
}
