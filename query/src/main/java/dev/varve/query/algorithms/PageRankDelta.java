package dev.varve.query.algorithms;

import static dev.varve.query.algorithms.PageRank.DAMPING;

import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.loops.SumRounds;

/**
 * The ranks of {@link PageRank} to within 1% at every vertex, by pushing only changes above a
 * threshold (Ligra's PageRank-delta).
 *
 * <p>Throughout, {@code rank + residual = floor + damping * inflow(rank)}. With no residuals that
 * is PageRank up to a factor, whatever the floor. So if no residual exceeds a share of the floor,
 * no rank is off by more than that share, or twice that once they are scaled to a sum of 1.
 */
public final class PageRankDelta implements Algorithm {
  private static final double THRESHOLD = 0.0045;

  /** Moving the mean residual into the floor speeds things up; leaving it ensures an end. */
  private static final int CENTRED_ROUNDS = 100;

  /** Runs until no change is above the threshold. */
  public PageRankDelta() {}

  @Override
  public Needs needs() {
    return Needs.columns(24).ignoringWeights();
  }

  @Override
  public Values run(Graph graph) {
    IntColumn degree = graph.degrees(Direction.OUT);
    DoubleColumn rank = graph.doubles();
    DoubleColumn residual = graph.doubles();
    FloatColumn share = graph.floats();
    Frontier all = graph.all();
    graph.vertexMap(all, v -> residual.set(v, 1));
    double floor = 1;
    Frontier active = all;
    for (int round = 0; !active.isEmpty(); round++) {
      graph.vertexMap(
          active,
          v -> {
            // What rounding keeps from being passed on stays in the residual.
            int edges = Math.max(1, degree.get(v));
            share.set(v, (float) (DAMPING * residual.get(v) / edges));
            double passed = share.get(v) / DAMPING * edges;
            rank.add(v, passed);
            residual.add(v, -passed);
          });
      graph.edgeMap(active, new SumRounds.Flow(share, false, residual));
      double mean = round < CENTRED_ROUNDS ? graph.sum(all, residual::get) / all.size() : 0;
      floor -= mean;
      double threshold = THRESHOLD * floor;
      active =
          graph.filter(
              all,
              v -> {
                residual.add(v, -mean);
                return Math.abs(residual.get(v)) > threshold;
              });
      graph.progress(1 - Math.log1p(active.size()) / Math.log1p(all.size()));
    }
    double total = graph.sum(all, v -> rank.get(v) + residual.get(v));
    graph.vertexMap(all, v -> rank.set(v, (rank.get(v) + residual.get(v)) / total));
    return Values.of(rank);
  }
}
