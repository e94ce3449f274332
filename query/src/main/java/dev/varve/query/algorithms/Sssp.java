package dev.varve.query.algorithms;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.Algorithm;
import dev.varve.query.Buckets;
import dev.varve.query.DoubleColumn;
import dev.varve.query.EdgeFunction;
import dev.varve.query.FloatColumn;
import dev.varve.query.Frontier;
import dev.varve.query.Graph;
import dev.varve.query.Needs;
import dev.varve.query.Values;
import dev.varve.query.kernels.Checks;
import java.util.List;

/**
 * The least total weight along out-edges from a source, infinite if there is no path. It is
 * delta-stepping (Meyer and Sanders, 2003). It refuses a graph with a negative weight anywhere, and
 * a distance that is too large for a double.
 */
public record Sssp(Key source) implements Algorithm {
  /** The vertex at the end of a typical edge has about this many edges within a bucket. */
  private static final double LIGHT_EDGES = 6;

  /** Starts from an integer key. */
  public Sssp(long source) {
    this(Key.of(source));
  }

  /** Starts from the key that {@code source} spells. */
  public Sssp(String source) {
    this(Key.of(source));
  }

  @Override
  public List<Key> sources() {
    return List.of(source);
  }

  @Override
  public Needs needs() {
    return Needs.columns(20);
  }

  @Override
  public Values run(Graph graph) {
    int start = graph.vertex(source);
    Graph.Weights weights = graph.weights();
    Checks.requireNoNegativeWeight(graph, "sssp");
    double perBucket = 1 / bucketWidth(graph, weights);
    DoubleColumn distance = graph.doubles();
    FloatColumn ceiling = graph.floats();
    graph.vertexMap(
        graph.all(),
        v -> {
          distance.set(v, Double.POSITIVE_INFINITY);
          ceiling.set(v, Float.POSITIVE_INFINITY);
        });
    Relax relax = new Relax(distance, ceiling);
    relax.gather(start, 0);
    Buckets buckets = graph.buckets(v -> (long) (distance.get(v) * perBucket));
    buckets.add(graph.frontier(start));
    buckets.drain(relax);
    refuseOverflow(graph, distance, weights);
    return Values.of(distance);
  }

  /** A wider bucket relaxes hubs again and again, and a narrower one makes more rounds. */
  private static double bucketWidth(Graph graph, Graph.Weights weights) {
    double width =
        Math.max(
            weights.least(), LIGHT_EDGES * weights.mean() / graph.neighborDegree(Direction.OUT));
    return width > Double.MIN_NORMAL && width < Double.MAX_VALUE ? width : 1;
  }

  /** A sum that overflows leaves its target at infinity, as if no path led there. */
  private void refuseOverflow(Graph graph, DoubleColumn distance, Graph.Weights weights) {
    if (weights.mean() * graph.edgeCount() < Double.MAX_VALUE / 4) {
      return; // No path is heavier than all edges together.
    }
    Frontier reached = graph.filter(graph.all(), v -> Double.isFinite(distance.get(v)));
    if (!graph.edgeMap(reached, new FindUnreached(distance)).isEmpty()) {
      throw new BadInputException(
          "sssp from '"
              + source
              + "' overflows: a distance is above "
              + Double.MAX_VALUE
              + ", the largest number that it can hold; scale the weights down");
    }
  }

  /**
   * The ceiling is the distance rounded up to a float. It turns most values away, and twice as much
   * of it stays in the cache.
   */
  private record Relax(DoubleColumn distance, FloatColumn ceiling) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return distance.get(source) + weight;
    }

    @Override
    public boolean matters(int target, double value) {
      return value < ceiling.get(target);
    }

    @Override
    public boolean gather(int target, double value) {
      boolean shorter = value < distance.get(target);
      if (shorter) {
        float nearest = (float) value;
        distance.set(target, value);
        ceiling.set(target, nearest < value ? Math.nextUp(nearest) : nearest);
      }
      return shorter;
    }
  }

  private record FindUnreached(DoubleColumn distance) implements EdgeFunction {
    @Override
    public double scatter(int source, double weight) {
      return 0;
    }

    @Override
    public boolean gather(int target, double value) {
      return Double.isInfinite(distance.get(target));
    }
  }
}
