package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.SumFunction;
import dev.varve.query.Values;
import dev.varve.query.kernels.Walk;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Pushes all residuals at once until they are settled. The engine adds up along the stack's edges,
 * and the overlay is put right afterwards.
 */
final class Sweeps {
  /** Under one in this many vertices are few enough to be pushed from, before any sweep. */
  private static final int FEW_TOUCHED = 64;

  @SuppressWarnings("ArrayRecordComponent")
  private record Share(float[] sent, double damping, double[] residuals) implements SumFunction {
    @Override
    public double scatter(int source, double weight) {
      return weight * sent[source];
    }

    @Override
    public boolean gather(int target, double value) {
      residuals[target] += damping * value;
      return false;
    }
  }

  private record Sweeping(Sweeps sweeps, boolean afresh) implements Algorithm {
    @Override
    public Needs needs() {
      return sweeps.vector.weighted ? Needs.columns(12) : Needs.columns(12).ignoringWeights();
    }

    @Override
    public Values run(Graph stack) {
      FloatColumn shares = stack.floats();
      sweeps.settle(stack, shares, stack.doubles(), afresh);
      return Values.of(shares);
    }
  }

  private final LiveGraph graph;
  private final ResidualVector vector;

  /** What each edge of the overlay counts for in the stack. */
  private final DoubleArrayList stored = new DoubleArrayList();

  /** What each vertex shares along an edge. */
  private float[] sent = {};

  Sweeps(LiveGraph graph, ResidualVector vector) {
    this.graph = graph;
    this.vector = vector;
  }

  /** Notes that an edge has changed, which counted for so much. */
  void changed(double before) {
    if (graph.overlay.size() > stored.size()) {
      stored.add(before);
    }
  }

  /**
   * Returns what to run on the stack. If {@code afresh}, it first works the residuals out from x.
   */
  Algorithm algorithm(boolean afresh) {
    return new Sweeping(this, afresh);
  }

  private void settle(Graph stack, FloatColumn shares, DoubleColumn scratch, boolean afresh) {
    sent = sent.length == vector.x.length ? sent : new float[vector.x.length];
    if (afresh) {
      findResiduals(stack, shares, scratch);
      center(stack);
    } else if (vector.touched.size() < vector.vertices / FEW_TOUCHED) {
      pushTouched(stack);
      center(stack);
    }
    double share = vector.tolerance * vector.total / Math.max(vector.error, vector.total);
    int most = Walk.Stop.at(share, vector.damping).rounds();
    for (int sweeps = 0;
        sweeps < most
            && !vector.isSettled()
            && (sweeps == 0 || vector.error > vector.tolerance * vector.total);
        sweeps++) {
      overRanks(
          stack,
          rank -> {
            send(rank);
            return 0;
          });
      spread(stack, shares, scratch);
      center(stack);
    }
  }

  private void findResiduals(Graph stack, FloatColumn shares, DoubleColumn scratch) {
    int[] degrees = vector.degrees;
    double[] rest = vector.x.clone();
    Arrays.setAll(
        vector.residuals,
        rank -> degrees[rank] < 0 ? 0 : (vector.isJumpedTo(rank) ? vector.jump : 0) - rest[rank]);
    // A float has half of a double's digits, so x goes in two parts.
    for (int part = 0; part < (vector.tolerance < 1e-6 ? 2 : 1); part++) {
      for (int rank = 0; rank < rest.length; rank++) {
        sent[rank] = (float) vector.share(rank, rest[rank]);
        rest[rank] -= sent[rank] * vector.out(rank);
      }
      spread(stack, shares, scratch);
    }
  }

  private void send(int rank) {
    sent[rank] = (float) vector.share(rank, vector.residuals[rank]);
    // What a float cannot hold stays a residual.
    double moved = vector.out(rank) > 0 ? sent[rank] * vector.out(rank) : vector.residuals[rank];
    vector.x[rank] += moved;
    vector.residuals[rank] -= moved;
  }

  /**
   * Nearly all of the error is still where the edges have changed, so the first sweep reads only
   * those lists.
   */
  private void pushTouched(Graph stack) {
    Arrays.fill(sent, 0);
    vector.touched.forEach((int rank) -> send(rank));
    stack.edgeMap(
        stack.filter(stack.all(), v -> sent[v] != 0),
        new Share(sent, vector.damping, vector.residuals));
    spreadOverlay();
  }

  private void spread(Graph stack, FloatColumn shares, DoubleColumn scratch) {
    double[] into = vector.residuals;
    double damping = vector.damping;
    stack.vertexMap(stack.all(), v -> shares.set(v, sent[v]));
    stack.sumWeighted(Direction.IN, shares, scratch, (v, sum) -> into[v] += damping * sum);
    spreadOverlay();
  }

  private void spreadOverlay() {
    Overlay overlay = graph.overlay;
    for (int place = 0; place < overlay.size(); place++) {
      double gain = vector.weigh(overlay.weight(place)) - stored.getDouble(place);
      int from = graph.ranking.rank(overlay.end(place, 0));
      int to = graph.ranking.rank(overlay.end(place, 1));
      if (gain != 0) {
        vector.residuals[to] += gain * vector.damping * sent[from];
        vector.residuals[from] +=
            graph.directed || from == to ? 0 : gain * vector.damping * sent[to];
      }
    }
  }

  /**
   * Moves the jump so that the residuals add up to 0, which is how power iteration spreads the rank
   * of sinks.
   */
  private void center(Graph stack) {
    int[] degrees = vector.degrees;
    double[] x = vector.x;
    double[] residuals = vector.residuals;
    double mean =
        overRanks(stack, rank -> degrees[rank] < 0 ? 0 : residuals[rank])
            / (vector.sources.isEmpty() ? vector.vertices : vector.sources.size());
    vector.jump -= mean;
    vector.total = overRanks(stack, rank -> x[rank]);
    vector.error =
        overRanks(
            stack,
            rank -> {
              residuals[rank] =
                  degrees[rank] < 0 ? 0 : residuals[rank] - (vector.isJumpedTo(rank) ? mean : 0);
              return Math.abs(residuals[rank]);
            });
  }

  /**
   * Adds a term up over all ranks: in parallel, unless the stack has ranks that are no vertices to
   * it.
   */
  private double overRanks(Graph stack, IntToDoubleFunction term) {
    boolean whole = stack.vertexCount() == stack.bound();
    double sum = whole ? stack.sum(stack.all(), term) : 0;
    for (int rank = whole ? stack.bound() : 0; rank < vector.x.length; rank++) {
      sum += term.applyAsDouble(rank);
    }
    return sum;
  }
}
