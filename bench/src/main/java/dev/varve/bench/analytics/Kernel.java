package dev.varve.bench.analytics;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;

/** The six algorithms that GAP has. */
public enum Kernel {
  BFS("BFS"),
  PAGERANK("PageRank"),
  COMPONENTS("components"),
  BETWEENNESS("betweenness"),
  SSSP("SSSP"),
  TRIANGLES("triangles");

  static final int PAGERANK_ROUNDS = 10;

  final String title;

  Kernel(String title) {
    this.title = title;
  }

  /** Tells whether it starts from a source. */
  boolean searches() {
    return this == BFS || this == BETWEENNESS || this == SSSP;
  }

  /** Returns the built-in algorithm. Only a search looks at the source. */
  Algorithm builtIn(int source) {
    return Catalog.valueOf(name())
        .create(
            new Parameters()
                .source(this == PAGERANK ? null : Key.of(source))
                .iterations(PAGERANK_ROUNDS));
  }
}
