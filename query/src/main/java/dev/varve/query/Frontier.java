package dev.varve.query;

import dev.varve.query.state.VertexSet;
import java.util.function.IntConsumer;

/** An unchanging set of vertices. It is a list while it is small, and otherwise a bitmap. */
public sealed interface Frontier permits VertexSet {
  /** Returns the number of vertices. */
  int size();

  /** Tells whether there is no vertex. */
  default boolean isEmpty() {
    return size() == 0;
  }

  /** Visits the vertices on the calling thread. {@link Graph#vertexMap} does so in parallel. */
  void forEach(IntConsumer action);
}
