package dev.varve.query.loops;

import dev.varve.core.Direction;

/** A way to carry out edgeMaps. Vertices that wake go to the workspace's frontier. */
public interface EdgeEngine extends AutoCloseable {
  /** See {@link dev.varve.query.Summary}. */
  record Traffic(long read, long written, long mirrors) {}

  /** Applies a round to the edges in the frontier's lists of that direction. */
  void edgeMap(EdgeRound round, Direction direction);

  Traffic traffic();

  @Override
  void close();
}
