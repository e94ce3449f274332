package dev.varve.bench.analytics;

import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.catalog.Catalog;
import dev.varve.query.catalog.Parameters;

/** The six algorithms that GAP has. */
public enum Kernel {
  BFS("BFS", "bfs"),
  PAGERANK("PageRank", "pr_spmv"),
  COMPONENTS("components", "cc"),
  BETWEENNESS("betweenness", "bc"),
  SSSP("SSSP", "sssp"),
  TRIANGLES("triangles", "tc");

  static final int PAGERANK_ROUNDS = 10;

  final String title;

  /** The name of GAP's executable. */
  final String gap;

  Kernel(String title, String gap) {
    this.title = title;
    this.gap = gap;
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
