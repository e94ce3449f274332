package dev.varve.query;

import java.util.Map;

/**
 * An algorithm that reads few lists, and has values for few vertices. It costs only what it reads,
 * on a snapshot and on a live view. It runs on one thread, and keeps its state on the Java heap.
 */
public interface LocalAlgorithm extends Algorithm {
  /**
   * Returns the vertices that the result lists, with their values, in the order in which it lists
   * them.
   */
  Map<Integer, Double> explore(LocalGraph graph);

  /** Returns the value of the other vertices. */
  double others();

  /** Tells whether the result lists the other vertices too, which takes time for each. */
  default boolean listsOthers() {
    return false;
  }

  /**
   * Gives every vertex a value, for another algorithm to go on with. A view calls {@link #explore}
   * instead.
   */
  @Override
  default Values run(Graph graph) {
    DoubleColumn values = graph.doubles();
    graph.vertexMap(graph.all(), v -> values.set(v, others()));
    explore(graph.local()).forEach(values::set);
    return Values.of(values);
  }
}
