package dev.varve.query;

/** What {@link Graph#sumNeighbors} does with each vertex's total. */
@FunctionalInterface
public interface TotalFunction {
  /**
   * Runs on many threads, and should use only the column entries of the vertex that it is given.
   */
  void accept(int vertex, double total);
}
