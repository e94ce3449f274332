package dev.varve.query.algorithms;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import java.util.function.IntConsumer;

/**
 * The least total weight along out-edges from a source, infinite if there is no path. It is
 * delta-stepping (Meyer and Sanders, 2003), and refuses a graph with a negative weight anywhere.
 */
public record Sssp(Key source) implements Algorithm {
  /** The horizon moves faster while it gains less than this part of the vertices. */
  private static final int WORTH_A_PASS = 16;

  /** Starts from an integer key. */
  public Sssp(long source) {
    this(Key.of(source));
  }

  /** Starts from the key that {@code source} spells. */
  public Sssp(String source) {
    this(Key.of(source));
  }

  @Override
  public Needs needs() {
    return Needs.columns(24);
  }

  @Override
  public Values run(Graph graph) {
    int start = graph.vertex(source);
    Graph.Weights weights = graph.weights();
    if (weights.least() < 0) {
      throw new BadInputException(
          "sssp cannot use negative weights, and an edge has the weight " + weights.least());
    }
    // The column holds the degrees until they have given the step.
    IntColumn ceiling = graph.degrees(Direction.OUT);
    double step = step(graph, ceiling, weights);
    DoubleColumn distance = graph.doubles();
    graph.vertexMap(
        graph.all(),
        v -> {
          distance.set(v, Double.POSITIVE_INFINITY);
          ceiling.set(v, Integer.MAX_VALUE);
        });
    distance.set(start, 0);
    // Only vertices below a horizon go into buckets. The others would mostly be moved again, so a
    // pass finds them when their time has come.
    double settled = 0;
    double width = step;
    for (double from = 0, horizon = width; ; from = horizon, horizon += width) {
      Frontier near = within(graph, distance, from, horizon);
      if (near.isEmpty() && within(graph, distance, horizon, Double.POSITIVE_INFINITY).isEmpty()) {
        return Values.of(distance);
      }
      long count = settle(graph, near, new Relax(distance, ceiling, horizon), 1 / step);
      settled += (double) count;
      graph.progress(settled / graph.vertexCount());
      width *= count <= graph.bound() / WORTH_A_PASS ? 4 : 1;
    }
  }

  private static Frontier within(Graph graph, DoubleColumn distance, double from, double to) {
    // As bits, which order like distances, so that there is no branch to mispredict.
    long least = Double.doubleToRawLongBits(from);
    long most = Double.doubleToRawLongBits(to) - 1;
    return graph.filter(
        graph.all(),
        v -> {
          long bits = Double.doubleToRawLongBits(distance.get(v));
          return (int) (((bits - least) | (most - bits)) >>> 63) == 0;
        });
  }

  /** Works through the buckets below the horizon, and returns how many vertices that took. */
  private static long settle(Graph graph, Frontier near, Relax relax, double perStep) {
    DoubleColumn distance = relax.distance;
    Buckets buckets = new Buckets();
    IntConsumer enqueue = v -> buckets.add((long) (distance.get(v) * perStep), v);
    near.forEach(enqueue);
    long count = 0;
    while (!buckets.isEmpty()) {
      long current = buckets.lowest();
      Frontier frontier =
          graph.filter(
              graph.frontier(buckets.take()), v -> (long) (distance.get(v) * perStep) == current);
      graph.edgeMap(frontier, relax).forEach(enqueue);
      count += frontier.size();
    }
    return count;
  }

  /**
   * Returns the width of a bucket: such that the vertex at the end of a typical edge has a few
   * edges within it. A wider one relaxes hubs again and again.
   */
  private static double step(Graph graph, IntColumn degree, Graph.Weights weights) {
    double edges = graph.sum(graph.all(), degree::get);
    double squares = graph.sum(graph.all(), v -> (double) degree.get(v) * degree.get(v));
    double step = Math.max(weights.least(), 4 * weights.mean() * (edges / squares));
    return step > Double.MIN_NORMAL && step < Double.MAX_VALUE ? step : 1;
  }

  /**
   * {@code ceiling} has the upper half of the bits of the greatest value that would shorten each
   * distance; bits order like distances. Most values are turned away by it, and twice as much of it
   * stays in the cache.
   */
  private record Relax(DoubleColumn distance, IntColumn ceiling, double horizon)
      implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return distance.get(source) + weight;
    }

    @Override
    public boolean matters(int target, double value) {
      // Arithmetic, so that no branch has to wait for a cache miss.
      return (ceiling.get(target) - upperHalf(value)) >>> 31 == 0;
    }

    @Override
    public boolean gather(int target, double value) {
      boolean shorter = value < distance.get(target);
      if (shorter) {
        distance.set(target, value);
        ceiling.set(target, upperHalf(Math.max(0, Math.nextDown(value))));
      }
      return shorter && value < horizon;
    }

    private static int upperHalf(double value) {
      return (int) (Double.doubleToRawLongBits(value) >>> 32);
    }
  }
}
