package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.table.PagedValues;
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

  private final LiveGraph graph;
  private final PagedValues values;
  private final Function<Algorithm, Result> runner;
  private final ResidualVector vector;
  private final Sweeps sweeps;
  private double scale = 1;
  private int rounds;

  Residuals(Start from, double damping, double tolerance) {
    graph = from.graph();
    values = from.values();
    runner = from.runner();
    vector = new ResidualVector(damping, tolerance);
    sweeps = new Sweeps(graph, vector);
  }

  @Override
  public void prepare() {
    vector.grow(graph.stack.ranks());
    for (int rank = 0; rank < graph.stack.ranks(); rank++) {
      double value = values.get(graph.ranking.id(rank));
      if (!Double.isNaN(value)) {
        vector.degrees[rank] = graph.stack.degree(Direction.OUT, rank);
        vector.x[rank] = value;
        vector.vertices++;
      }
    }
    if (vector.vertices > 0) {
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
    move(rank, vector.jump);
  }

  @Override
  public void change(int source, int target, double weight) {
    boolean existed = !Double.isNaN(graph.before());
    sweeps.changed(existed);
    if (existed == Double.isNaN(weight)) {
      link(graph.ranking.rank(source), graph.ranking.rank(target), existed ? -1 : 1);
      if (!graph.directed && source != target) {
        link(graph.ranking.rank(target), graph.ranking.rank(source), existed ? -1 : 1);
      }
    }
  }

  @Override
  public void removeVertex(int id) {
    int rank = graph.ranking.rank(id);
    move(rank, -vector.x[rank]);
    vector.addResidual(rank, -vector.residuals[rank]);
    vector.touched.remove(rank);
    vector.degrees[rank] = -1;
    vector.vertices--;
  }

  @Override
  public void finish() {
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
   * Keeps what the source shares along each edge as it is, so that its other neighbours notice
   * nothing.
   */
  private void link(int from, int to, int sign) {
    int before = vector.degrees[from];
    vector.degrees[from] += sign;
    double share = vector.x[from] / Math.max(1, before);
    if (before > 0 && vector.degrees[from] > 0) {
      move(from, sign * share);
      vector.addResidual(from, -sign * share);
    }
    vector.addResidual(to, sign * vector.damping * share);
  }

  private void move(int rank, double amount) {
    vector.x[rank] += amount;
    vector.total += amount;
    values.set(graph.ranking.id(rank), vector.x[rank]);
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
        double share = vector.damping * residual / degrees[rank];
        graph.scan(
            Direction.OUT,
            graph.ranking.id(rank),
            (to, _) -> {
              vector.addResidual(graph.ranking.rank(to), share);
              return false;
            });
      }
    }
    return vector.isSettled();
  }

  private void sweep(boolean afresh) {
    runner.apply(sweeps.algorithm(afresh)).close();
    vector.touched.clear();
    values.replaceAll(id -> vector.x[graph.ranking.rank(id)]);
  }
}
