package dev.varve.query;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.engine.GraphRun;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * The graph as an algorithm sees it. Vertices are numbers below {@link #bound}, which mean nothing
 * outside the run; not every such number is a vertex.
 *
 * <p>Call it from {@link Algorithm#run} itself: not from other threads, and not from the functions
 * that it is given.
 */
public sealed interface Graph permits GraphRun {
  /** The least and the mean weight of all edges; both are 1 if there are no weights. */
  record Weights(double least, double mean) {}

  /** Returns the number of vertices. */
  int vertexCount();

  /** Returns the number of edges; an undirected one counts once. */
  long edgeCount();

  /** Returns a number above every vertex: the length of a column. */
  int bound();

  /** Tells whether edges have a direction. */
  boolean directed();

  /** Sums the weights up. The first call for a snapshot reads them all. */
  Weights weights();

  /**
   * Returns the mean degree of the vertex that a random edge of that direction belongs to. Hubs
   * make it far greater than the mean degree.
   */
  double neighborDegree(Direction direction);

  /** Returns the vertex with a key, or throws {@link dev.varve.core.NotFoundException}. */
  int vertex(Key key);

  /** Draws distinct vertices, or all if there are no more. The snapshot's order has no effect. */
  int[] sample(int count, long seed);

  /** Returns all vertices. */
  Frontier all();

  /** Returns the given vertices, each once. */
  Frontier frontier(int... vertices);

  /**
   * Returns an empty queue of vertices by priority. The function runs on many threads, and should
   * only read the entries of the vertex that it is given.
   */
  Buckets buckets(IntToLongFunction priority);

  /** Allocates a column. */
  IntColumn ints();

  /** Allocates working memory of any length. See {@link #spareBytes}. */
  IntColumn ints(int length);

  /** Allocates a column. */
  LongColumn longs();

  /** Allocates working memory of any length. See {@link #spareBytes}. */
  LongColumn longs(int length);

  /** Allocates a column. */
  FloatColumn floats();

  /** Allocates a column. */
  DoubleColumn doubles();

  /** Allocates a column that holds the degrees. */
  IntColumn degrees(Direction direction);

  /**
   * Allocates a column that lists the vertices by rising key. Sorting takes another 20 bytes per
   * vertex while it lasts.
   */
  IntColumn verticesByKey();

  /**
   * Returns what the budget has left beyond the algorithm's {@link Needs}. An engine takes it for
   * its buffers when edges are first read.
   */
  long spareBytes();

  /** Follows the out-edges of a frontier, and returns the targets whose gather said so. */
  default Frontier edgeMap(Frontier frontier, EdgeFunction function) {
    return edgeMap(frontier, Along.OUT, function);
  }

  /** Follows the edges of a frontier, and returns the targets whose gather said so. */
  Frontier edgeMap(Frontier frontier, Along along, EdgeFunction function);

  /**
   * Calls a function once for every vertex, with the sum of {@code values} over its neighbours. It
   * does the work of an edgeMap from all vertices and of a vertexMap after it, in one pass where
   * the engine can; it is fastest for floats. The function must not write {@code values}.
   *
   * @param scratch all zeros, for an engine to add up in. When the function is called, the vertex's
   *     entry is zero again and free to be written.
   */
  void sumNeighbors(
      Direction direction, Column values, DoubleColumn scratch, TotalFunction function);

  /**
   * Does the same, with each value multiplied by the weight of its edge, which may be rounded to
   * seven digits.
   */
  void sumWeighted(
      Direction direction, Column values, DoubleColumn scratch, TotalFunction function);

  /**
   * Returns the graph for reading one vertex at a time. That is slow for one that does not fit in
   * memory.
   */
  LocalGraph local();

  /** Visits the vertices in parallel. Each call should use only its own vertex's entries. */
  void vertexMap(Frontier frontier, IntConsumer action);

  /** Like {@link #vertexMap}, and returns the vertices for which {@code test} holds. */
  Frontier filter(Frontier frontier, IntPredicate test);

  /** Like {@link #vertexMap}, and returns the sum of the terms. */
  double sum(Frontier frontier, IntToDoubleFunction term);

  /** Tells whether the engine offers {@link #listMap}. */
  boolean hasLists();

  /** Visits the vertices with their sorted lists in parallel, and returns those selected. */
  Frontier listMap(Frontier frontier, Along along, ListFunction function);

  /** Tells whether the engine offers {@link Neighbors#edgesBetween}. */
  boolean hasEdgeLookup();

  /** Returns how many threads may run a function at once. */
  int threads();

  /**
   * Fills a column with the values of {@link RunOptions#startFrom}, and with NaN for vertices that
   * are new. Returns false, and does nothing, unless that is this algorithm's result on this store.
   */
  boolean recall(DoubleColumn into);

  /**
   * Like {@link #recall} for {@link Values#groups}; a new vertex is its own group. Returns false
   * also if an edge or a vertex may have been removed since.
   */
  boolean recallGroups(IntColumn into);

  /**
   * Like {@link #recall} for labels, also after removals. Each entry is the vertex whose key was
   * the label, and -1 for a vertex that is new. In place of a label that is no vertex any more,
   * there is one of those that had it.
   */
  boolean recallLabels(IntColumn into);

  /** Puts a figure into the result's {@link Summary#figures}. */
  void report(String name, double value);

  /** Reports the share of the work that is done, from 0 to 1. */
  void progress(double done);
}
