package dev.varve.query.standing;

import dev.varve.core.Direction;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.query.Algorithm;
import dev.varve.query.Along;
import dev.varve.query.DoubleColumn;
import dev.varve.query.Graph;
import dev.varve.query.IntColumn;
import dev.varve.query.Needs;
import dev.varve.query.Result;
import dev.varve.query.Summary;
import dev.varve.query.Values;
import dev.varve.query.algorithms.Bfs;
import dev.varve.query.algorithms.Components;
import dev.varve.query.algorithms.Degree;
import dev.varve.query.algorithms.PageRank;
import dev.varve.query.algorithms.Sssp;
import dev.varve.query.algorithms.Triangles;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.result.RunResult;
import dev.varve.query.result.RunSummary;
import dev.varve.query.table.Bounds;
import dev.varve.query.table.PagedResult;
import dev.varve.query.table.PagedValues;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.time.Duration;
import java.util.function.Function;

/**
 * An algorithm's result on one stack of runs, kept current through the changes that it is told of.
 */
@SuppressWarnings("exports")
public final class Standing implements AutoCloseable {
  /** What it takes for each changed edge. */
  public static final int BYTES_PER_CHANGE = Overlay.BYTES_PER_EDGE;

  private final LiveGraph graph;
  private final Result.Kind kind;
  private final Summary firstSummary;
  private final Bounds bounds;
  private final RefCount keysAlive;
  private final PagedValues values;
  private final PagedValues sizes;
  private final Incremental incremental;
  private final IntArrayList neighbors = new IntArrayList();
  private long roundStart = System.nanoTime();
  private long spentBefore;
  private boolean prepared;

  /** Keeps the compiler from dropping reads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private int warmed;

  /** Starts from the table of {@link #runInFull}. The caller keeps the graph's stack open. */
  public Standing(
      Algorithm algorithm,
      GraphVersion version,
      PagedResult first,
      Function<Algorithm, Result> runner,
      int mostChanges) {
    graph = new LiveGraph(version.stack(), mostChanges);
    kind = first.kind();
    firstSummary = first.summary();
    bounds = first.bounds();
    keysAlive = first.keysAlive();
    int start = start(algorithm, version);
    values = first.values().freeze();
    sizes = first.sizes().freeze();
    Incremental.Start from = new Incremental.Start(graph, values, sizes, runner);
    incremental =
        switch (algorithm) {
          case Bfs bfs -> new Distances(from, bfs.source(), start, false);
          case Sssp sssp ->
              new Distances(from, sssp.source(), start, version.stack().shape().weighted());
          case PageRank ranks -> new Residuals(from, ranks, version.keys());
          case Degree degree -> new DegreeCounts(from, degree.direction(), degree.usesWeights());
          case Triangles _ -> new TriangleChanges(from);
          default -> new Forest(from);
        };
  }

  /** Runs an algorithm that {@link #follows} changes, on a version that is all in its stack. */
  public static RunResult runInFull(
      Algorithm algorithm, GraphVersion version, Function<Algorithm, Result> runner) {
    return (RunResult)
        runner.apply(
            start(algorithm, version) < 0 ? new Unreached(algorithm instanceof Sssp) : algorithm);
  }

  /** Tells whether an algorithm can follow changes, rather than run again. */
  public static boolean follows(Algorithm algorithm) {
    return switch (algorithm) {
      case Bfs bfs -> bfs.along() == Along.OUT;
      case Sssp _, Components _, Degree _, Triangles _ -> true;
      case PageRank ranks -> ranks.settles();
      default -> false;
    };
  }

  /**
   * Returns what a watch takes for each vertex: two tables, the overlay's chains, and the
   * algorithm's own.
   */
  public static int bytesPerVertex(Algorithm algorithm) {
    int tables = (algorithm instanceof Components || !follows(algorithm) ? 4 : 2) * Double.BYTES;
    return !follows(algorithm)
        ? tables
        : tables
            + 2 * Integer.BYTES
            + (algorithm instanceof PageRank ranks
                ? (ranks.usesWeights() ? 36 : 24)
                : algorithm instanceof Components
                    ? Integer.BYTES
                    : algorithm instanceof Sssp ? Double.BYTES : 0);
  }

  /** Gets ready to follow changes, unless it is. That may take as long as a full run. */
  public void prepare() {
    if (!prepared) {
      incremental.prepare();
      prepared = true;
    }
  }

  /** Begins a round, which throws {@link WorkLimit.Exceeded} if it takes longer than this. */
  public void begin(long nanos) {
    roundStart = System.nanoTime();
    prepare();
    spentBefore = graph.limit.spent();
    graph.limit.allow(nanos);
  }

  /** Returns how many edges have changed since the stack. */
  public int changedEdges() {
    return graph.overlay.size();
  }

  public boolean hasEdges(int id) {
    return graph.scanBoth(id, (_, _) -> true);
  }

  /** Returns the weight of an edge, or NaN. */
  public double weight(int source, int target) {
    return graph.weight(source, target);
  }

  /** Returns the targets of a vertex's edges, in a list that the next call reuses. */
  public IntArrayList neighbors(Direction direction, int id) {
    neighbors.clear();
    graph.scan(direction, id, (neighbor, _) -> !neighbors.add(neighbor));
    return neighbors;
  }

  /** Adds a vertex, unless it is there. */
  public void addVertex(int id, KeyView keys) {
    if (!values.has(id)) {
      incremental.addVertex(id, keys);
    }
  }

  /**
   * Brings what the change of an edge needs into the cache. In a loop of such calls the misses
   * overlap.
   */
  public void warm(int source, int target) {
    warmed += graph.overlay.warm(source, target) + (int) (values.get(source) + values.get(target));
  }

  /** Gives an edge between two vertices a weight, or removes it for NaN. */
  public void setEdge(int source, int target, double weight) {
    if (values.has(source) && values.has(target)) {
      graph.set(source, target, weight);
      incremental.change(source, target, weight);
    }
  }

  /** Removes a vertex with its edges, if it is there. */
  public void removeVertex(int id) {
    if (values.has(id)) {
      neighbors(Direction.OUT, id).forEach(target -> setEdge(id, target, Double.NaN));
      neighbors(Direction.IN, id).forEach(source -> setEdge(source, id, Double.NaN));
      incremental.removeVertex(id);
      values.remove(id);
    }
  }

  /** Ends the round, and returns its result. */
  public PagedResult finish(long version, KeyView keys) {
    incremental.finish();
    long bytes = (graph.limit.spent() - spentBefore) * Integer.BYTES;
    Summary summary =
        RunSummary.serial(
            firstSummary.engine(),
            version,
            Duration.ofNanos(System.nanoTime() - roundStart),
            true,
            bytes,
            firstSummary.ignoredWeights());
    return new PagedResult(
        kind,
        values.freeze(),
        sizes.freeze(),
        incremental.scale(),
        bounds,
        null,
        keys,
        keysAlive,
        summary);
  }

  @Override
  public void close() {
    graph.overlay.close();
  }

  /** Returns the id of a search's source, or -1; and 0 for any other algorithm. */
  private static int start(Algorithm algorithm, GraphVersion version) {
    return switch (algorithm) {
      case Bfs bfs -> version.keys().id(bfs.source());
      case Sssp sssp -> version.keys().id(sssp.source());
      default -> 0;
    };
  }

  /** Stands in for a search whose source is yet to come, or gone. */
  private record Unreached(boolean real) implements Algorithm {
    @Override
    public Needs needs() {
      return Needs.columns(Double.BYTES);
    }

    @Override
    public Values run(Graph graph) {
      if (!real) {
        IntColumn hops = graph.ints();
        graph.vertexMap(graph.all(), v -> hops.set(v, -1));
        return Values.hops(hops);
      }
      DoubleColumn distances = graph.doubles();
      graph.vertexMap(graph.all(), v -> distances.set(v, Double.POSITIVE_INFINITY));
      return Values.of(distances);
    }
  }
}
