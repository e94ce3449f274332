package dev.varve.query.loops;

import dev.varve.query.EdgeFunction;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.VertexBlock;
import dev.varve.query.memory.Adjacency;
import org.jspecify.annotations.Nullable;

/** The loops that call an {@link EdgeFunction}. A null frontier has all vertices. */
interface EdgeLoops {
  /** Keeps the vertices that listen at the front, and returns their number. */
  int listeners(EdgeFunction function, int[] vertices, int count);

  /** Takes the vertices that do not listen out of a block. */
  void listenersIn(EdgeFunction function, VertexBlock block);

  /** Gathers some values, each under its target's lock if other threads gather too. */
  void gather(EdgeFunction function, int count, Woken woken);

  /** See {@link EdgeRound#pull}. */
  long pull(EdgeFunction function, Adjacency lists, VertexBlock block, long @Nullable [] frontier);

  /**
   * Gathers for each list's vertex. Keeps the vertices that wake at the front, and returns their
   * number.
   */
  int pull(EdgeFunction function, ListBatch batch, long @Nullable [] frontier);

  /** Finds what each source sends along edges without weights. */
  void scatter(EdgeFunction function, int[] sources, int count, double[] values);

  /**
   * Scatters along the lists of a batch that are not done, until the arrays are full. Keeps the
   * values that matter there, and returns their number.
   *
   * @param given what each list sends, at the place that its "vertex" says; or null to ask the
   *     function
   */
  int scatter(
      EdgeFunction function,
      ListBatch batch,
      double @Nullable [] given,
      int[] targets,
      double[] values);

  /** Gathers, keeps the targets that wake at the front, and returns their number. */
  int gather(EdgeFunction function, int[] targets, double[] values, int count);
}
