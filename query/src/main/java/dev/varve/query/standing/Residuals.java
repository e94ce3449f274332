package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.kernels.Walk;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.function.Function;

/**
 * PageRank by the residuals of a {@link ResidualVector}. A changed edge changes two of them (Zhang,
 * Lofgren and Goel, 2016). While they add up to more than the tolerance they are pushed along the
 * edges: one by one if few are large, and else by {@link Sweeps}.
 */
final class Residuals implements Incremental {
  /** A push takes as long as this many edges of a sweep. */
  private static final int COST_OF_A_PUSH = 64;

  /** So many pushes take less time than starting a sweep. */
  private static final int FEW_PUSHES = 1 << 12;

  /** Rounding is wiped out after this many rounds, by working the residuals out afresh. */
  private static final int ROUNDS_PER_REFRESH = 1 << 14;

  /** The scale changes every value, so it stays until it is off by this share of the tolerance. */
  private static final double SLACK = 0.1;

  /**
   * A sum of weights that falls to this part of its peak is added up again, or its rounding would
   * show.
   */
  private static final int SHRUNK = 1 << 10;

  /** One that grows by this factor at once would leave too large a residual. */
  private static final int GROWN = 4;

  private final LiveGraph graph;
  private final PagedValues values;
  private final Function<Algorithm, Result> runner;
  private final ResidualVector vector;
  private final Sweeps sweeps;
  private double scale = 1;
  private int rounds;

  /** Whether some weights are beyond the floats that sweeps use, so that only full runs will do. */
  private boolean extreme;

  Residuals(Start from, PageRank algorithm, KeyView keys) {
    graph = from.graph();
    values = from.values();
    runner = from.runner();
    vector =
        new ResidualVector(
            algorithm,
            new IntOpenHashSet(
                algorithm.sources().stream()
                    .map(key -> graph.ranking.rank(keys.id(key)))
                    .toList()));
    sweeps = new Sweeps(graph, vector);
  }

  @Override
  public void prepare() {
    vector.grow(graph.stack.ranks());
    for (int rank = 0; rank < graph.stack.ranks(); rank++) {
      double value = values.get(graph.ranking.id(rank));
      if (!Double.isNaN(value)) {
        vector.degrees[rank] = graph.stack.degree(Direction.OUT, rank);
        addUpWeights(rank);
        vector.x[rank] = value;
        vector.vertices++;
      }
    }
    if (vector.vertices > 0 && !extreme) {
      sweep(true);
    }
    rescale();
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    int rank = graph.ranking.rank(id);
    vector.grow(rank + 1);
    vector.vertices++;
    vector.degrees[rank] = 0;

    move(rank, vector.isJumpedTo(rank) ? vector.jump : 0);
  }

  @Override
  public void change(int source, int target, double weight) {
    double before = graph.before();
    sweeps.changed(vector.weigh(before));
    if (vector.weigh(weight) < 0) {
      throw new WorkLimit.Exceeded(); // The full run refuses it.
    }
    link(source, target, before, weight);
    if (!graph.directed && source != target) {
      link(target, source, before, weight);
    }
  }

  @Override
  public void removeVertex(int id) {
    int rank = graph.ranking.rank(id);
    if (vector.sources.contains(rank)) {
      throw new WorkLimit.Exceeded();
    }
    move(rank, -vector.x[rank]);
    vector.addResidual(rank, -vector.residuals[rank]);
    vector.touched.remove(rank);
    vector.degrees[rank] = -1;
    vector.vertices--;
  }

  @Override
  public void finish() {
    if (extreme) {
      throw new WorkLimit.Exceeded();
    }
    boolean refresh = ++rounds % ROUNDS_PER_REFRESH == 0;
    if (vector.vertices == 0) {
      vector.total = 0;
      vector.error = 0;
    } else if (refresh || (!vector.isSettled() && !push())) {
      sweep(refresh);
    }
    rescale();
  }

  @Override
  public double scale() {
    return scale;
  }

  private void rescale() {
    if (vector.vertices > 0 && !(Math.abs(scale * vector.total - 1) <= SLACK * vector.tolerance)) {
      scale = 1 / vector.total;
    }
  }

  /**
   * Keeps what the source shares along each edge as it is, if it can, so that its other neighbours
   * notice nothing.
   */
  private void link(int source, int target, double old, double weight) {
    int from = graph.ranking.rank(source);
    int to = graph.ranking.rank(target);

    double gain = vector.weigh(weight) - vector.weigh(old);
    double before = vector.out(from);
    double total = before + gain;
    double share = vector.share(from, vector.x[from]);
    vector.degrees[from] += (Double.isNaN(weight) ? 0 : 1) - (Double.isNaN(old) ? 0 : 1);
    if (gain == 0) {
      return;
    } else if (total > (vector.weighted ? vector.peaks[from] / SHRUNK : 0)
        && total <= GROWN * before) {
      setWeights(from, total);
      move(from, gain * share);
      vector.addResidual(from, -gain * share);
      vector.addResidual(to, vector.damping * gain * share);
      return;
    }
    addUpWeights(from);
    double next = vector.share(from, vector.x[from]);
    graph.scan(
        Direction.OUT,
        source,
        (other, its) -> {
          if (other != target) {
            vector.addResidual(
                graph.ranking.rank(other), vector.damping * (next - share) * vector.weigh(its));
          }
          return false;
        });
    vector.addResidual(
        to, vector.damping * (next * vector.weigh(weight) - share * vector.weigh(old)));
  }

  private void addUpWeights(int rank) {
    if (vector.weighted) {
      double[] total = {0};
      graph.scan(
          Direction.OUT,
          graph.ranking.id(rank),
          (_, weight) -> {
            total[0] += weight;
            return false;
          });
      vector.peaks[rank] = 0;
      setWeights(rank, total[0]);
    }
  }

  private void setWeights(int rank, double total) {
    if (!vector.weighted) {
      return;
    }
    vector.weights[rank] = total;
    vector.peaks[rank] = Math.max(vector.peaks[rank], (float) total);
    extreme |= total > 0 && !(total < Walk.WIDEST && total > 1 / Walk.WIDEST);
  }

  private void move(int rank, double amount) {
    vector.x[rank] += amount;
    vector.total += amount;
    values.set(graph.ranking.id(rank), Math.max(0, vector.x[rank]));
  }

  /**
   * Pushes the residuals that are large for their vertex's edges, and tells whether that was
   * enough.
   */
  private boolean push() {
    int[] degrees = vector.degrees;
    long edges = graph.stack.records() + graph.overlay.size();
    long left = Math.max(FEW_PUSHES, edges / COST_OF_A_PUSH);
    if (vector.touched.intStream().mapToLong(rank -> degrees[rank]).sum() > left) {
      return false;
    }
    double least = vector.tolerance * vector.total / (4.0 * (edges + vector.vertices));
    while (!vector.touched.isEmpty()
        && left > 0
        && 4 * vector.error > vector.tolerance * vector.total) {
      int rank = vector.touched.removeFirstInt();
      double residual = vector.residuals[rank];
      if (Math.abs(residual) > least * Math.max(1, degrees[rank])) {
        left -= 1 + degrees[rank];
        move(rank, residual);
        vector.error -= Math.abs(residual);
        vector.residuals[rank] = 0;
        double share = vector.share(rank, vector.damping * residual);
        graph.scan(
            Direction.OUT,
            graph.ranking.id(rank),
            (to, weight) -> {
              vector.addResidual(graph.ranking.rank(to), share * vector.weigh(weight));
              return false;
            });
      }
    }
    return vector.isSettled();
  }

  private void sweep(boolean afresh) {
    runner.apply(sweeps.algorithm(afresh)).close();
    vector.touched.clear();
    values.replaceAll(id -> Math.max(0, vector.x[graph.ranking.rank(id)]));
  }
}
