package dev.varve.query;

import dev.varve.query.engine.GraphRun;

/**
 * Vertices by priority, for algorithms that work on the lowest first. A priority is not negative,
 * and may fall but not rise. A vertex whose priority has fallen is added again.
 */
public sealed interface Buckets permits GraphRun.Queue {
  /** Adds vertices. None may have a priority below the one that was taken last. */
  void add(Frontier vertices);

  /** Removes the vertices of the lowest priority, and returns them; none if none is left. */
  Frontier takeLowest();

  /**
   * Takes the lowest vertices, follows their out-edges and adds the targets that wake, again and
   * again until none is left. That is faster than a loop over the other two methods. A vertex may
   * be taken more often than it has woken.
   */
  void drain(EdgeFunction function);
}
