package dev.varve.query.kernels;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.query.Column;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.TotalFunction;
import dev.varve.query.state.Reals;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * The power iteration of {@link PageRank}. A vertex's share is what it passes along each unit of
 * its edges' weight, and a sink's is its rank. Shares are floats where those are enough, which
 * halves the memory that is read at random.
 */
public final class Walk {
  /** Below this tolerance, floats would keep the ranks from settling. */
  public static final double LEAST_FOR_FLOATS = 5e-7;

  /**
   * Within this factor of 1, a vertex's weights leave its share well inside the range of a float.
   */
  public static final double WIDEST = 1e20;

  /** It runs that many rounds, or until one moves the ranks by less than the tolerance in all. */
  public record Stop(int rounds, double tolerance) {
    /**
     * Stops at a tolerance. A round moves the ranks at most the damping times as far as the one
     * before, so after this many rounds only rounding does.
     */
    public static Stop at(double tolerance, double damping) {
      double rounds = 2 + Math.max(0, Math.ceil(Math.log(tolerance / 2) / Math.log(damping)));
      return new Stop((int) Math.min(Integer.MAX_VALUE, rounds), tolerance);
    }

    double progress(int round, double moved) {
      return tolerance == 0 ? (double) round / rounds : Math.log(moved) / Math.log(tolerance);
    }
  }

  private final Graph graph;

  /** Where jumps go. */
  private final Frontier targets;

  private final double damping;
  private final boolean weighted;
  private final DoubleColumn rank;
  private final Frontier sinks;

  /** What a vertex's rank is divided by to give its share. */
  private final Reals divisor;

  private Reals now;
  private Reals before;

  /** {@code precise} asks for doubles, whatever the weights. */
  public Walk(Graph graph, Frontier targets, double damping, boolean weighted, boolean precise) {
    this.graph = graph;
    this.targets = targets;
    this.damping = damping;
    this.weighted = weighted;
    rank = graph.doubles();
    Column out = weighted ? WeightTotals.of(graph, Direction.OUT) : graph.degrees(Direction.OUT);
    if (weighted && exceeds(out, Double.MAX_VALUE)) {
      throw new BadInputException(
          "pagerank cannot share by these weights: those of a vertex add up to over 1e308 or under"
              + " 1e-308; scale them");
    }
    Supplier<Reals> columns =
        precise || (weighted && exceeds(out, WIDEST))
            ? () -> (Reals) graph.doubles()
            : () -> (Reals) graph.floats();
    Reals divisors = columns.get();
    sinks =
        graph.filter(
            graph.all(),
            v -> {
              divisors.put(v, out.number(v) == 0 ? 1 : out.number(v));
              return out.number(v) == 0;
            });
    divisor = divisors;
    now = columns.get();
    before = columns.get();
  }

  /** Returns the ranks. If it may {@code recall} earlier ones, it starts from those. */
  public DoubleColumn iterate(boolean recall, Stop stop) {
    boolean warm = recall && graph.recall(rank);
    start(warm);
    for (int round = 1; round < stop.rounds; round++) {
      Reals next = before;
      Reals by = divisor;
      double kept = damping;
      double jump = jump();
      double base = isPersonal() ? 0 : jump;
      sum((v, sum) -> next.put(v, (base + kept * sum) / by.number(v)));
      if (isPersonal()) {
        graph.vertexMap(targets, v -> next.put(v, next.number(v) + jump / by.number(v)));
      }
      before = now;
      now = next;
      double moved = stop.tolerance == 0 ? 0 : moved();
      graph.progress(stop.progress(round, moved));
      if (warm && moved < stop.tolerance) {
        graph.vertexMap(targets, v -> rank.set(v, next.number(v) * by.number(v)));
        return rank;
      } else if (damping * moved < stop.tolerance) {
        break;
      }
    }
    // The last round is not rounded to shares.
    double jump = jump();
    double base = isPersonal() ? 0 : jump;
    sum((v, sum) -> rank.set(v, base + damping * sum));
    if (isPersonal()) {
      graph.vertexMap(targets, v -> rank.add(v, jump));
    }
    return rank;
  }

  /** If it is {@code warm} the ranks are there, with NaN for new vertices. */
  private void start(boolean warm) {
    double equal = 1.0 / targets.size();
    if (!warm) {
      graph.vertexMap(targets, v -> now.put(v, equal / divisor.number(v)));
      return;
    }
    IntToDoubleFunction earlier =
        v -> Double.isNaN(rank.get(v)) ? (1 - damping) * equal : rank.get(v);
    double total = graph.sum(targets, earlier);
    graph.vertexMap(
        targets,
        v -> {
          now.put(v, earlier.applyAsDouble(v) / total / divisor.number(v));
          rank.set(v, 0);
        });
  }

  private boolean exceeds(Column totals, double most) {
    return !graph
        .filter(
            graph.all(),
            v -> totals.number(v) > 0 && !(totals.number(v) < most && 1 / totals.number(v) < most))
        .isEmpty();
  }

  private boolean isPersonal() {
    return targets.size() < graph.vertexCount();
  }

  private void sum(TotalFunction function) {
    if (weighted) {
      graph.sumWeighted(Direction.IN, (Column) now, rank, function);
    } else {
      graph.sumNeighbors(Direction.IN, (Column) now, rank, function);
    }
  }

  /** Returns what each target gets, by jumps and from the sinks. */
  private double jump() {
    return (1 - damping + damping * graph.sum(sinks, now::number)) / targets.size();
  }

  private double moved() {
    return graph.sum(
        graph.all(), v -> Math.abs(now.number(v) - before.number(v)) * divisor.number(v));
  }
}
