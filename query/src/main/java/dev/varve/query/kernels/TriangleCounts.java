package dev.varve.query.kernels;

import dev.varve.query.Along;
import dev.varve.query.Graph;
import dev.varve.query.ListFunction;
import dev.varve.query.LongColumn;
import dev.varve.query.Needs;
import dev.varve.query.Neighbors;

/**
 * Counts the edges among each vertex's neighbours, which is what triangles and clustering share.
 */
public final class TriangleCounts {
  public static final Needs NEEDS = Needs.columns(32).perThread(4).ignoringWeights().withLists();

  /** Pairs of neighbours are looked up in a graph with at most this many edges per vertex. */
  private static final int FEW_EDGES = 5;

  /** A vertex with more lower neighbours than this has too many pairs of them. */
  private static final int FEW_NEIGHBORS = 24;

  private TriangleCounts() {}

  /** With {@code bothWays}, two edges between a pair of neighbours count as two. */
  public static LongColumn of(Graph graph, boolean bothWays) {
    LongColumn closed = graph.longs();
    if (graph.edgeCount() <= (long) FEW_EDGES * graph.vertexCount() && graph.hasEdgeLookup()) {
      PairLookup pairs = new PairLookup(closed, bothWays, graph.threads());
      graph.listMap(graph.all(), Along.BOTH, pairs);
      if (!pairs.gaveUp) {
        return closed;
      }
      graph.vertexMap(graph.all(), v -> closed.set(v, 0));
    }
    new OrientedLists(graph, bothWays, closed).count();
    return closed;
  }

  /**
   * For graphs like roads and meshes. Each triangle is found from its highest corner, which looks
   * up every pair of its lower neighbours. Nothing is copied.
   */
  private static final class PairLookup implements ListFunction {
    /** Keeps two threads' lists off one cache line. */
    private static final int PADDING = 32;

    private final LongColumn closed;
    private final boolean bothWays;
    private final int[][] lower;

    /** A thread that does not see this in time only wastes some work. */
    boolean gaveUp;

    PairLookup(LongColumn closed, boolean bothWays, int threads) {
      this.closed = closed;
      this.bothWays = bothWays;
      lower = new int[threads][FEW_NEIGHBORS + PADDING];
    }

    @Override
    public void visit(int thread, int vertex, Neighbors neighbors) {
      int[] earlier = lower[thread];
      int count = 0;
      for (int middle; !gaveUp && (middle = neighbors.next()) >= 0 && middle < vertex; ) {
        // Counting down by a shift keeps the compiler from unrolling so short a loop.
        for (int left = (1 << count) - 1; left != 0; left &= left - 1) {
          int lowest = earlier[Integer.numberOfTrailingZeros(left)];
          if (neighbors.edgesBetween(middle, lowest) > 0) {
            close(vertex, middle, lowest, neighbors);
          }
        }
        earlier[count++] = middle;
        if (count > FEW_NEIGHBORS) {
          gaveUp = true;
          return;
        }
      }
    }

    /** Each corner of a triangle gains the edges opposite it. */
    private void close(int a, int b, int c, Neighbors graph) {
      closed.addAtomically(a, bothWays ? graph.edgesBetween(b, c) : 1);
      closed.addAtomically(b, bothWays ? graph.edgesBetween(a, c) : 1);
      closed.addAtomically(c, bothWays ? graph.edgesBetween(a, b) : 1);
    }
  }
}
