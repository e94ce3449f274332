package dev.varve.query;

/** A computation that gives each vertex a value. */
@FunctionalInterface
public interface Algorithm {
  /** Computes the values. The graph, its columns and its frontiers are valid until this returns. */
  Values run(Graph graph);

  /** Returns what the algorithm will ask for, from which the engine is chosen. */
  default Needs needs() {
    return Needs.columns(32);
  }
}
