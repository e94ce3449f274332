package dev.varve.query.algorithms;

import dev.varve.query.Algorithm;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.TriangleCounts;

/** The number of triangles through each vertex. Direction and self-loops are ignored. */
public final class Triangles implements Algorithm {
  /** Creates the algorithm, which has no parameters. */
  public Triangles() {}

  @Override
  public Needs needs() {
    return TriangleCounts.NEEDS;
  }

  @Override
  public Values run(Graph graph) {
    return Values.of(TriangleCounts.of(graph, false));
  }
}
