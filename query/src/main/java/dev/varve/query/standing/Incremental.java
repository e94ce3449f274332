package dev.varve.query.standing;

import dev.varve.keys.KeyView;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.table.PagedValues;
import java.util.function.Function;

/**
 * How one algorithm follows changes. The graph has each change by the time that this is told of it.
 */
sealed interface Incremental permits Distances, Forest, Residuals, DegreeCounts, TriangleChanges {
  /**
   * What a repair starts from.
   *
   * @param values those of a full run, which it changes
   * @param sizes for labels, how many vertices have each
   * @param runner runs an algorithm on the graph's stack, in whose ranks its vertices are
   */
  record Start(
      LiveGraph graph, PagedValues values, PagedValues sizes, Function<Algorithm, Result> runner) {}

  /** Takes a new vertex, which has no edge yet. */
  void addVertex(int id, KeyView keys);

  /** Takes an edge that has this weight now, or NaN if it is gone. */
  void change(int source, int target, double weight);

  /** Takes a vertex whose edges are all gone. Its value is then removed. */
  default void removeVertex(int id) {}

  /** Brings the values up to date. */
  default void finish() {}

  /** Returns what each value is multiplied by. */
  default double scale() {
    return 1;
  }

  /** Works out what it needs beside the values, before the first change. */
  default void prepare() {}
}
