package dev.varve.query.kernels;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.algorithms.PageRank;

/**
 * The power iteration of {@link PageRank} in doubles, for tolerances and weights that are beyond
 * floats.
 *
 * @param targets where jumps go
 */
public record DoubleWalk(Graph graph, Frontier targets, double damping) {
  public void iterate(DoubleColumn rank, FloatWalk.Stop stop) {
    DoubleColumn total = WeightTotals.of(graph, Direction.OUT);
    if (!graph
        .filter(
            graph.all(),
            v ->
                total.get(v) > 0
                    && !(total.get(v) < Double.MAX_VALUE && 1 / total.get(v) < Double.MAX_VALUE))
        .isEmpty()) {
      throw new BadInputException(
          "pagerank cannot share by these weights: those of a vertex add up to over 1e308 or under 1e-308; scale them");
    }
    Frontier sinks = graph.filter(graph.all(), v -> total.get(v) == 0);
    DoubleColumn share = graph.doubles();
    DoubleColumn next = graph.doubles();
    graph.vertexMap(targets, v -> move(v, 1.0 / targets.size(), rank, share, total));
    double moved = Double.POSITIVE_INFINITY;
    for (int round = 1; round <= stop.rounds() && moved >= stop.tolerance(); round++) {
      double jump = (1 - damping + damping * graph.sum(sinks, rank::get)) / targets.size();
      graph.vertexMap(targets, v -> next.set(v, jump));
      graph.edgeMap(graph.all(), new Product(share, next));
      moved =
          graph.sum(
              graph.all(),
              v -> {
                double value = next.get(v);
                next.set(v, 0);
                return move(v, value, rank, share, total);
              });
      graph.progress(stop.progress(round, moved));
    }
  }

  /** Returns by how much the rank has moved. */
  private double move(
      int vertex, double value, DoubleColumn rank, DoubleColumn share, DoubleColumn total) {
    double before = rank.get(vertex);
    rank.set(vertex, value);
    share.set(vertex, total.get(vertex) == 0 ? 0 : damping * value / total.get(vertex));
    return Math.abs(value - before);
  }
}
