package dev.varve.query.kernels;

import dev.varve.core.BadInputException;
import dev.varve.core.Direction;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.LocalGraph;
import dev.varve.query.state.MinHeap;

/**
 * Brandes' dependencies of one source, along the paths of least weight. Distances are found first,
 * and only then the edges that are on shortest paths, so that the order of edges has no say in what
 * ties.
 *
 * <p>Lengths tie if they differ by rounding. A weight that is too small to show beside the rest of
 * a path goes into a second sum, the remainder, which decides between paths that tie without it.
 */
public final class WeightedDependencies {
  private static final double ROUNDING = 1e-13;

  /** Any larger share of a length makes it longer by more than rounding, so that no cycle ties. */
  private static final double NEGLIGIBLE = 4 * ROUNDING;

  /** On a grid the number of paths outgrows a double, so it has an exponent of its own. */
  private static final int EXPONENT_STEP = 512;

  private static final double UNREACHED = Double.POSITIVE_INFINITY;

  private final LocalGraph lists;
  private final DoubleColumn score;
  private final double scale;
  private final DoubleColumn distance;
  private final DoubleColumn remainder;
  private final DoubleColumn paths;
  private final IntColumn exponent;
  private final DoubleColumn dependency;

  /** How many of the edges by which shortest paths arrive are yet to be followed. */
  private final IntColumn arrivals;

  /** The vertices that were reached; later in an order in which shortest paths go. */
  private final IntColumn order;

  private final MinHeap open = new MinHeap();
  private int reached;
  private boolean hasRemainders;

  public WeightedDependencies(Graph graph, DoubleColumn score, double scale) {
    double least = graph.weights().least();
    if (least <= 0) {
      throw new BadInputException(
          "betweenness needs weights above 0, and an edge has the weight " + least);
    }
    this.score = score;
    this.scale = scale;
    distance = graph.doubles();
    remainder = graph.doubles();
    paths = graph.doubles();
    exponent = graph.ints();
    dependency = graph.doubles();
    arrivals = graph.ints();
    order = graph.ints();
    graph.vertexMap(graph.all(), v -> distance.set(v, UNREACHED));
    lists = graph.local();
  }

  public void addThoseOf(int source) {
    findDistances(source);
    if (hasRemainders) {
      findRemainders(source);
    }
    countPaths(source);
    for (int place = reached - 1; place > 0; place--) {
      collect(order.get(place));
    }
    for (int place = 0; place < reached; place++) {
      int vertex = order.get(place);
      distance.set(vertex, UNREACHED);
      remainder.set(vertex, 0);
      paths.set(vertex, 0);
      exponent.set(vertex, 0);
    }
  }

  private void findDistances(int source) {
    reached = 0;
    hasRemainders = false;
    distance.set(source, 0);
    for (open.add(0, source); !open.isEmpty(); ) {
      double own = open.leastKey();
      int vertex = open.take();
      if (own > distance.get(vertex)) {
        continue;
      }
      order.set(reached++, vertex);
      for (int i = 0, count = lists.read(vertex, Direction.OUT); i < count; i++) {
        double lost = lost(own, lists.weight(i));
        double length = length(own, lists.weight(i));
        Checks.requireNoOverflow(length, "betweenness");
        hasRemainders |= lost > 0;
        lower(distance, lists.neighbor(i), length);
      }
    }
  }

  /** The same search again, over the edges that tie without remainders. */
  private void findRemainders(int source) {
    for (int place = 1; place < reached; place++) {
      remainder.set(order.get(place), UNREACHED);
    }
    for (open.add(0, source); !open.isEmpty(); ) {
      double own = open.leastKey();
      int vertex = open.take();
      if (own > remainder.get(vertex)) {
        continue;
      }
      double far = distance.get(vertex);
      for (int i = 0, count = lists.read(vertex, Direction.OUT); i < count; i++) {
        if (ties(length(far, lists.weight(i)), distance.get(lists.neighbor(i)))) {
          lower(remainder, lists.neighbor(i), own + lost(far, lists.weight(i)));
        }
      }
    }
  }

  private void lower(DoubleColumn least, int vertex, double value) {
    if (value < least.get(vertex)) {
      least.set(vertex, value);
      open.add(value, vertex);
    }
  }

  /** A vertex has its turn once all shortest paths have arrived. */
  private void countPaths(int source) {
    for (int place = 0; place < reached; place++) {
      int vertex = order.get(place);
      for (int i = 0, count = lists.read(vertex, Direction.OUT); i < count; i++) {
        if (isShortest(vertex, i)) {
          arrivals.set(lists.neighbor(i), arrivals.get(lists.neighbor(i)) + 1);
        }
      }
    }
    paths.set(source, 1);
    int ready = 1;
    for (int place = 0; place < ready; place++) {
      int vertex = order.get(place);
      for (int i = 0, count = lists.read(vertex, Direction.OUT); i < count; i++) {
        if (isShortest(vertex, i) && arrive(vertex, lists.neighbor(i))) {
          order.set(ready++, lists.neighbor(i));
        }
      }
    }
    if (ready < reached) {
      throw new BadInputException(
          "betweenness cannot tell which paths are shortest: one has weights of three sizes, each"
              + " under 1e-12 of the next");
    }
  }

  /** Passes a vertex's paths on, and tells whether they were the last. */
  private boolean arrive(int vertex, int target) {
    int common = Math.max(exponent.get(vertex), exponent.get(target));
    double sum =
        Math.scalb(paths.get(vertex), exponent.get(vertex) - common)
            + Math.scalb(paths.get(target), exponent.get(target) - common);
    int excess = Math.getExponent(sum) >= EXPONENT_STEP ? EXPONENT_STEP : 0;
    paths.set(target, Math.scalb(sum, -excess));
    exponent.set(target, common + excess);
    arrivals.set(target, arrivals.get(target) - 1);
    return arrivals.get(target) == 0;
  }

  private void collect(int vertex) {
    double sum = 0;
    for (int i = 0, count = lists.read(vertex, Direction.OUT); i < count; i++) {
      if (isShortest(vertex, i)) {
        int target = lists.neighbor(i);
        double share =
            Math.scalb(
                paths.get(vertex) / paths.get(target), exponent.get(vertex) - exponent.get(target));
        sum += share * (1 + dependency.get(target));
      }
    }
    dependency.set(vertex, sum);
    score.add(vertex, scale * sum);
  }

  /** Tells whether an edge in a vertex's list, which is the current one, is on a shortest path. */
  private boolean isShortest(int vertex, int place) {
    int target = lists.neighbor(place);
    double far = distance.get(vertex);
    double weight = lists.weight(place);
    return target != vertex
        && ties(length(far, weight), distance.get(target))
        && ties(remainder.get(vertex) + lost(far, weight), remainder.get(target));
  }

  private static boolean ties(double length, double least) {
    return length - least <= ROUNDING * least;
  }

  /** Returns the sum of two lengths, without what is {@link #lost}. */
  private static double length(double first, double second) {
    return lost(first, second) > 0 ? Math.max(first, second) : first + second;
  }

  /** Returns the lesser of two lengths if it is negligible beside the other, and else 0. */
  private static double lost(double first, double second) {
    double lesser = Math.min(first, second);
    return lesser < NEGLIGIBLE * Math.max(first, second) ? lesser : 0;
  }
}
