package dev.varve.query;

import dev.varve.core.Key;
import java.util.List;

/** A computation that gives each vertex a value. */
@FunctionalInterface
public interface Algorithm {
  /** Computes the values. The graph, its columns and its frontiers are valid until this returns. */
  Values run(Graph graph);

  /** Returns what the algorithm will ask for, from which the engine is chosen. */
  default Needs needs() {
    return Needs.columns(32);
  }

  /**
   * Returns the vertices that it starts from. One that the store has is then a vertex of the graph,
   * also if the range or the filter of a reading leaves it without edges.
   */
  default List<Key> sources() {
    return List.of();
  }
}
