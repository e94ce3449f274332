package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.query.memory.Adjacency;
import dev.varve.query.state.VertexSet;
import java.util.List;

/** A way to carry out edgeMaps. Vertices that wake go to the workspace's frontier. */
public interface EdgeEngine extends AutoCloseable {
  /** See {@link dev.varve.query.Summary}. */
  record Traffic(long read, long written, long mirrors) {}

  /** Reads the lists of a range of vertices. */
  @FunctionalInterface
  interface Scan {
    void run(Adjacency lists, int from, int to);
  }

  /** Applies a round to the edges in the frontier's lists of that direction. */
  void edgeMap(EdgeRound round, Direction direction);

  /**
   * Applies a round to the out-edges of the lowest bucket, whose vertices may be out of date, and
   * adds what wakes to the buckets. Returns false if the engine has no faster way than an edgeMap.
   */
  default boolean relax(EdgeRound round, BucketQueue buckets) {
    return false;
  }

  /** Visits vertices with their lists in plain arrays, or returns false. */
  default boolean visit(VertexSet vertices, List<Direction> directions, ListMaps.Visit visit) {
    return false;
  }

  /** Shows all lists in plain arrays, block by block, or returns false. */
  default boolean scan(Direction direction, Scan scan) {
    return false;
  }

  Traffic traffic();

  @Override
  void close();
}
