package dev.varve.query;

/** What {@link Graph#listMap} does with each vertex. */
@FunctionalInterface
public interface ListFunction {
  /**
   * Visits a vertex. It may read any column entry; entries that several calls write need atomics.
   *
   * @param thread a number below {@link Graph#threads} that no simultaneous call has
   * @param neighbors valid during this call, on this thread
   */
  void visit(int thread, int vertex, Neighbors neighbors);
}
