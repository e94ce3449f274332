package dev.varve.query.engine;

import dev.varve.core.Direction;
import dev.varve.query.ListFunction;
import dev.varve.query.state.VertexSet;
import java.util.List;

/** An engine: a way to bring lists to the loops. Vertices that wake go to the crew's frontier. */
interface Edges extends AutoCloseable {
  /** See {@link dev.varve.query.Summary}. */
  record Traffic(long read, long written, long mirrors) {}

  /** Applies a step to the edges in the frontier's lists of that direction. */
  void edgeMap(Step step, Direction direction);

  /** Visits vertices with the union of their lists. Only if {@link Plan#hasLists}. */
  default void listMap(VertexSet vertices, List<Direction> directions, ListFunction function) {
    throw new IllegalStateException("this engine has no lists");
  }

  Traffic traffic();

  @Override
  void close();
}
