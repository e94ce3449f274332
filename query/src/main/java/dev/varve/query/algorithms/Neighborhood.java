package dev.varve.query.algorithms;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.Checks;
import java.util.List;

/** The vertices within some hops of a source, each with its distance. The source has 0. */
public record Neighborhood(Key source, int hops, Along along) implements Algorithm {
  /** Refuses a negative number of hops. */
  public Neighborhood {
    Checks.requireAtLeast(0, hops, "hops");
  }

  /** Follows out-edges. */
  public Neighborhood(Key source, int hops) {
    this(source, hops, Along.OUT);
  }

  /** Follows out-edges. */
  public Neighborhood(long source, int hops) {
    this(Key.of(source), hops);
  }

  /** Follows out-edges. */
  public Neighborhood(String source, int hops) {
    this(Key.of(source), hops);
  }

  @Override
  public List<Key> sources() {
    return List.of(source);
  }

  @Override
  public Needs needs() {
    return Needs.columns(4).ignoringWeights().local();
  }

  @Override
  public Values run(Graph graph) {
    return Values.reached(Bfs.search(graph, graph.vertex(source), along, hops, 1));
  }
}
