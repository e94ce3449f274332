package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Result;
import dev.varve.query.SumFunction;
import dev.varve.query.Values;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * PageRank by residuals. The ranks are in proportion to x = jump + damping × (what in-neighbours
 * share of their x), and a vertex's <em>residual</em> is what its x lacks of that. A changed edge
 * changes two residuals (Zhang, Lofgren and Goel, 2016). While they add up to more than the
 * tolerance they are pushed along the edges: one by one if few are large, and else all at once in a
 * sweep. The arrays are by the stack's ranks.
 */
final class Residuals implements Repair {
  /** A push takes as long as this many edges of a sweep. */
  private static final int COST_OF_A_PUSH = 64;

  /** So many pushes take less time than starting a sweep. */
  private static final int FEW_PUSHES = 1 << 12;

  /** Under one in this many vertices are few enough to be pushed from, before any sweep. */
  private static final int FEW_TOUCHED = 64;

  /** Rounding is wiped out after this many rounds, by working the residuals out afresh. */
  private static final int ROUNDS_PER_REFRESH = 1 << 14;

  /** The scale changes every value, so it stays until it is off by this share of the tolerance. */
  private static final double SLACK = 0.1;

  private final LiveGraph graph;
  private final PagedValues values;
  private final Function<Algorithm, Result> runner;
  private final double damping;
  private final double tolerance;

  /** The ranks whose residuals have changed since they were last looked at. */
  private final IntLinkedOpenHashSet touched = new IntLinkedOpenHashSet();

  /** Whether each edge of the overlay is in the stack. */
  private final BitSet stored = new BitSet();

  private double[] x = {};
  private double[] residuals = {};

  /** The out-degree, or -1 for no vertex. */
  private int[] degrees = {};

  /** What each vertex shares along an edge in a sweep. */
  private float[] sent = {};

  private int knownEdges;
  private int vertices;
  private double jump = 1;
  private double total;
  private double error;
  private double scale = 1;
  private int rounds;

  Residuals(Start from, double damping, double tolerance) {
    graph = from.graph();
    values = from.values();
    runner = from.runner();
    this.damping = damping;
    this.tolerance = tolerance;
  }

  @Override
  public void prepare() {
    x = new double[graph.stack.ranks()];
    residuals = new double[x.length];
    degrees = new int[x.length];
    for (int rank = 0; rank < x.length; rank++) {
      double value = values.get(graph.ranking.id(rank));
      degrees[rank] = Double.isNaN(value) ? -1 : graph.stack.degree(Direction.OUT, rank);
      x[rank] = Double.isNaN(value) ? 0 : value;
      vertices += Double.isNaN(value) ? 0 : 1;
    }
    if (vertices > 0) {
      sweep(true);
    }
    rescale();
  }

  @Override
  public void addVertex(int id, KeyView keys) {
    int rank = graph.ranking.rank(id);
    if (rank >= x.length) {
      int before = x.length;
      x = DoubleArrays.grow(x, rank + 1);
      residuals = Arrays.copyOf(residuals, x.length);
      degrees = Arrays.copyOf(degrees, x.length);
      Arrays.fill(degrees, before, x.length, -1);
    }
    vertices++;
    degrees[rank] = 0;
    move(rank, jump);
  }

  @Override
  public void change(int source, int target, double weight) {
    boolean existed = !Double.isNaN(graph.before());
    if (graph.overlay.size() > knownEdges) {
      stored.set(knownEdges++, existed);
    }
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
    move(rank, -x[rank]);
    addResidual(rank, -residuals[rank]);
    touched.remove(rank);
    degrees[rank] = -1;
    vertices--;
  }

  @Override
  public void finish() {
    boolean refresh = ++rounds % ROUNDS_PER_REFRESH == 0;
    if (vertices == 0) {
      total = 0;
      error = 0;
    } else if (refresh || (!isSettled() && !push())) {
      sweep(refresh);
    }
    rescale();
  }

  @Override
  public double scale() {
    return scale;
  }

  /**
   * What the residuals lack of adding up to 0 is spread over all vertices by the scale, which may
   * double the error.
   */
  private boolean isSettled() {
    return 2 * error <= tolerance * total;
  }

  private void rescale() {
    scale = vertices > 0 && !(Math.abs(scale * total - 1) <= SLACK * tolerance) ? 1 / total : scale;
  }

  /**
   * Keeps what the source shares along each edge as it is, so that its other neighbours notice
   * nothing.
   */
  private void link(int from, int to, int sign) {
    int before = degrees[from];
    degrees[from] += sign;
    double share = x[from] / Math.max(1, before);
    if (before > 0 && degrees[from] > 0) {
      move(from, sign * share);
      addResidual(from, -sign * share);
    }
    addResidual(to, sign * damping * share);
  }

  private void move(int rank, double amount) {
    x[rank] += amount;
    total += amount;
    values.set(graph.ranking.id(rank), x[rank]);
  }

  private void addResidual(int rank, double amount) {
    error += Math.abs(residuals[rank] + amount) - Math.abs(residuals[rank]);
    residuals[rank] += amount;
    touched.add(rank);
  }

  /**
   * Pushes the residuals that are large for their vertex's edges, and tells whether that was
   * enough.
   */
  private boolean push() {
    long edges = graph.stack.records() + graph.overlay.size();
    long left = Math.max(FEW_PUSHES, edges / COST_OF_A_PUSH);
    if (touched.intStream().mapToLong(rank -> degrees[rank]).sum() > left) {
      return false;
    }
    double least = tolerance * total / (4.0 * (edges + vertices));
    while (!touched.isEmpty() && left > 0 && 2 * error > tolerance * total / 2) {
      int rank = touched.removeFirstInt();
      double residual = residuals[rank];
      if (Math.abs(residual) > least * Math.max(1, degrees[rank])) {
        left -= 1 + degrees[rank];
        move(rank, residual);
        error -= Math.abs(residual);
        residuals[rank] = 0;
        double share = damping * residual / degrees[rank];
        graph.scan(
            Direction.OUT,
            graph.ranking.id(rank),
            (to, _) -> {
              addResidual(graph.ranking.rank(to), share);
              return false;
            });
      }
    }
    return isSettled();
  }

  /**
   * Sweeps until the ranks are settled. If {@code afresh}, the residuals are first worked out from
   * the ranks.
   */
  private void sweep(boolean afresh) {
    runner.apply(new Sweeps(afresh)).close();
    touched.clear();
    values.replaceAll(id -> x[graph.ranking.rank(id)]);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Share(float[] sent, double damping, double[] residuals) implements SumFunction {
    @Override
    public double scatter(int source, double weight) {
      return sent[source];
    }

    @Override
    public boolean gather(int target, double value) {
      residuals[target] += damping * value;
      return false;
    }
  }

  /** The engine adds up along the stack's edges, and the overlay is put right afterwards. */
  private final class Sweeps implements Algorithm {
    private final boolean afresh;

    Sweeps(boolean afresh) {
      this.afresh = afresh;
    }

    @Override
    public Needs needs() {
      return Needs.columns(12).ignoringWeights();
    }

    @Override
    public Values run(Graph stack) {
      FloatColumn shares = stack.floats();
      DoubleColumn scratch = stack.doubles();
      sent = sent.length == x.length ? sent : new float[x.length];
      if (afresh) {
        // A float has half of a double's digits, so the ranks go in two parts.
        double[] rest = x.clone();
        Arrays.setAll(residuals, rank -> degrees[rank] < 0 ? 0 : jump - x[rank]);
        for (int part = 0; part < (tolerance < 1e-6 ? 2 : 1); part++) {
          for (int rank = 0; rank < x.length; rank++) {
            sent[rank] = degrees[rank] > 0 ? (float) (rest[rank] / degrees[rank]) : 0;
            rest[rank] -= (double) sent[rank] * degrees[rank];
          }
          spread(stack, shares, scratch);
        }
        center(stack);
      } else if (touched.size() < vertices / FEW_TOUCHED) {
        pushTouched(stack);
        center(stack);
      }
      for (int sweeps = 0;
          !(2 * error <= tolerance * total) && (sweeps == 0 || error > tolerance * total);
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
      return Values.of(shares);
    }

    private void send(int rank) {
      sent[rank] = degrees[rank] > 0 ? (float) (residuals[rank] / degrees[rank]) : 0;
      x[rank] += residuals[rank];
      residuals[rank] = 0;
    }

    /**
     * Nearly all of the error is still where the edges have changed, so the first sweep reads only
     * those lists.
     */
    private void pushTouched(Graph stack) {
      Arrays.fill(sent, 0);
      touched.forEach((int rank) -> send(rank));
      stack.edgeMap(
          stack.filter(stack.all(), v -> sent[v] != 0), new Share(sent, damping, residuals));
      spreadOverlay();
    }

    private void spread(Graph stack, FloatColumn shares, DoubleColumn scratch) {
      double[] into = residuals;
      double factor = damping;
      stack.vertexMap(stack.all(), v -> shares.set(v, sent[v]));
      stack.sumNeighbors(Direction.IN, shares, scratch, (v, sum) -> into[v] += factor * sum);
      spreadOverlay();
    }

    private void spreadOverlay() {
      Overlay overlay = graph.overlay;
      for (int place = 0; place < overlay.size(); place++) {
        int sign = (Double.isNaN(overlay.weight(place)) ? 0 : 1) - (stored.get(place) ? 1 : 0);
        int from = graph.ranking.rank(overlay.end(place, 0));
        int to = graph.ranking.rank(overlay.end(place, 1));
        if (sign != 0) {
          residuals[to] += sign * damping * sent[from];
          residuals[from] += graph.directed || from == to ? 0 : sign * damping * sent[to];
        }
      }
    }

    /**
     * Moves the jump so that the residuals add up to 0, which is how power iteration spreads the
     * rank of sinks.
     */
    private void center(Graph stack) {
      double mean = overRanks(stack, rank -> degrees[rank] < 0 ? 0 : residuals[rank]) / vertices;
      jump -= mean;
      total = overRanks(stack, rank -> x[rank]);
      error =
          overRanks(
              stack,
              rank -> {
                residuals[rank] = degrees[rank] < 0 ? 0 : residuals[rank] - mean;
                return Math.abs(residuals[rank]);
              });
    }

    /**
     * Adds a term up over all ranks: in parallel, unless the stack has ranks that are no vertices
     * to it.
     */
    private double overRanks(Graph stack, IntToDoubleFunction term) {
      boolean whole = stack.vertexCount() == stack.bound();
      double sum = whole ? stack.sum(stack.all(), term) : 0;
      for (int rank = whole ? stack.bound() : 0; rank < x.length; rank++) {
        sum += term.applyAsDouble(rank);
      }
      return sum;
    }
  }
}
