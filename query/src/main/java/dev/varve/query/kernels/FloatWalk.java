package dev.varve.query.kernels;

import dev.varve.core.Direction;
import dev.varve.query.DoubleColumn;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.TotalFunction;
import dev.varve.query.algorithms.PageRank;
import java.util.function.IntToDoubleFunction;

/**
 * The power iteration of {@link PageRank} in floats. A vertex's share is what it passes along each
 * unit of its edges' weight, and a sink's is its rank.
 *
 * @param targets where jumps go
 */
public record FloatWalk(Graph graph, Frontier targets, double damping, boolean weighted) {
  /**
   * Within this factor of 1, a vertex's weights leave its share well inside the range of a float.
   */
  private static final double WIDEST = 1e20;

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

  /**
   * Returns false, and leaves the ranks at 0, if the weights are beyond floats.
   *
   * @param warm whether it starts from the ranks that are given, with NaN for new vertices
   */
  public boolean iterate(DoubleColumn rank, boolean warm, Stop stop) {
    FloatColumn first = graph.floats();
    // The bits of a float, in the column that brought the degrees.
    IntColumn divisor = weighted ? graph.ints() : graph.degrees(Direction.OUT);
    if (weighted && !sumWeights(divisor, first, rank)) {
      return false;
    }
    Frontier sinks =
        graph.filter(
            graph.all(),
            v -> {
              int out = divisor.get(v);
              divisor.set(
                  v,
                  weighted && out != 0 ? out : Float.floatToRawIntBits((float) Math.max(1, out)));
              return out == 0;
            });
    double equal = 1.0 / targets.size();
    double kept = damping;
    boolean personal = targets.size() < graph.vertexCount();
    if (warm) {
      double least = (1 - damping) * equal;
      IntToDoubleFunction earlier = v -> Double.isNaN(rank.get(v)) ? least : rank.get(v);
      double total = graph.sum(targets, earlier);
      graph.vertexMap(
          targets,
          v -> {
            first.set(v, share(earlier.applyAsDouble(v) / total, divisor.get(v)));
            rank.set(v, 0);
          });
    } else {
      graph.vertexMap(targets, v -> first.set(v, share(equal, divisor.get(v))));
    }
    FloatColumn now = first;
    FloatColumn spare = graph.floats();
    for (int round = 1; round < stop.rounds; round++) {
      FloatColumn next = spare;
      double jump = jump(sinks, now);
      double base = personal ? 0 : jump;
      sum(now, rank, (v, sum) -> next.set(v, share(base + kept * sum, divisor.get(v))));
      if (personal) {
        graph.vertexMap(targets, v -> next.set(v, next.get(v) + share(jump, divisor.get(v))));
      }
      spare = now;
      now = next;
      double moved = stop.tolerance == 0 ? 0 : moved(divisor, spare, now);
      graph.progress(stop.progress(round, moved));
      if (warm && moved < stop.tolerance) {
        graph.vertexMap(
            targets, v -> rank.set(v, (double) next.get(v) * Float.intBitsToFloat(divisor.get(v))));
        return true;
      } else if (damping * moved < stop.tolerance) {
        break;
      }
    }
    double jump = jump(sinks, now);
    double base = personal ? 0 : jump;
    sum(now, rank, (v, sum) -> rank.set(v, base + kept * sum));
    if (personal) {
      graph.vertexMap(targets, v -> rank.add(v, jump));
    }
    return true;
  }

  /** Tells whether all sums are in range. It leaves zeros in the other two columns. */
  private boolean sumWeights(IntColumn into, FloatColumn ones, DoubleColumn scratch) {
    graph.vertexMap(graph.all(), v -> ones.set(v, 1));
    graph.sumWeighted(
        Direction.OUT,
        ones,
        scratch,
        (v, sum) ->
            into.set(
                v,
                sum == 0
                    ? 0
                    : sum < WIDEST && sum > 1 / WIDEST
                        ? Float.floatToRawIntBits((float) sum)
                        : -1));
    graph.vertexMap(graph.all(), v -> ones.set(v, 0));
    return graph.filter(graph.all(), v -> into.get(v) < 0).isEmpty();
  }

  private void sum(FloatColumn shares, DoubleColumn scratch, TotalFunction function) {
    if (weighted) {
      graph.sumWeighted(Direction.IN, shares, scratch, function);
    } else {
      graph.sumNeighbors(Direction.IN, shares, scratch, function);
    }
  }

  private static float share(double rank, int divisor) {
    return (float) (rank / Float.intBitsToFloat(divisor));
  }

  /** Returns what each target gets, by jumps and from the sinks. */
  private double jump(Frontier sinks, FloatColumn share) {
    return (1 - damping + damping * graph.sum(sinks, share::get)) / targets.size();
  }

  private double moved(IntColumn divisor, FloatColumn before, FloatColumn now) {
    return graph.sum(
        graph.all(),
        v -> Math.abs((double) now.get(v) - before.get(v)) * Float.intBitsToFloat(divisor.get(v)));
  }
}
