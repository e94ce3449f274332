package dev.varve.query.standing;

import dev.varve.chunkstore.Ranking;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.table.PagedValues;

/**
 * Finds the depths of {@link Distances} by a breadth-first search along the tight edges, unless
 * every edge has some length.
 *
 * @param distances by id
 * @param depths takes them, by id
 */
record TightSearch(PagedValues distances, Ranking ranking, int start, PagedValues depths)
    implements Algorithm {
  @Override
  public Needs needs() {
    return Needs.columns(12);
  }

  @Override
  public Values run(Graph graph) {
    DoubleColumn distance = graph.doubles();
    IntColumn hops = graph.ints();
    double least = graph.weights().least();
    Frontier far =
        graph.filter(
            graph.all(),
            v -> {
              double own = distances.get(ranking.id(v));
              distance.set(v, own);
              hops.set(v, Double.isFinite(own) ? -1 : 0);
              return Double.isFinite(own) && own + least == own;
            });
    if (!far.isEmpty()) {
      hops.set(ranking.rank(start), 0);
      Frontier frontier = graph.frontier(ranking.rank(start));
      for (int depth = 1; !frontier.isEmpty(); depth++) {
        frontier = graph.edgeMap(frontier, new Visit(distance, hops, depth));
      }
      graph
          .filter(graph.all(), v -> hops.get(v) > 0)
          .forEach(v -> depths.set(ranking.id(v), hops.get(v)));
    }
    return Values.of(hops);
  }

  private record Visit(DoubleColumn distance, IntColumn hops, int depth) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return distance.get(source) + weight;
    }

    @Override
    public boolean cond(int target) {
      return hops.get(target) < 0;
    }

    @Override
    public boolean matters(int target, double value) {
      return value == distance.get(target);
    }

    @Override
    public boolean gather(int target, double value) {
      if (matters(target, value)) {
        hops.set(target, depth);
      }
      return matters(target, value);
    }
  }
}
