package dev.varve;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.TimeWindow;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.store.view.GraphView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The graph at one version, whatever is committed later. Any number of threads may share a view.
 *
 * <p>Asking about the neighbours or degree of a key that names no vertex is a {@link
 * dev.varve.core.NotFoundException}. Neighbours come in no particular order, but in the same one
 * every time. Use after {@link #close} is an {@link IllegalStateException}.
 */
public sealed interface View extends AutoCloseable permits Snapshot, GraphView {
  /** Returns the last commit that the view has. */
  long version();

  /** Tells whether edges have a direction. */
  boolean directed();

  /** Tells whether edges have weights. */
  boolean weighted();

  /**
   * Returns how the store keeps time, if it does. Then a vertex exists only while it has an edge,
   * or if it was added by itself.
   */
  Optional<TimeWindow> window();

  /** Returns the store's clock at this version, if it keeps time and has seen any. */
  Optional<Instant> clock();

  /** Returns where the step of the view's oldest event starts, if it has any. */
  Optional<Instant> start();

  /**
   * Returns the graph of this view's events from one time up to, and without, another. Both are at
   * the edge of a step that has not expired, or null to leave that end open. The caller closes it,
   * before or after this view.
   *
   * @throws dev.varve.core.BadInputException if they are not, or if the store keeps no time
   */
  View between(@Nullable Instant from, @Nullable Instant to);

  /** Returns the number of vertices. */
  long vertexCount();

  /**
   * Returns the number of edges; an undirected one counts once. The first call takes time in
   * proportion to what has changed since the last snapshot.
   */
  long edgeCount();

  /** Tells whether a vertex exists. */
  boolean contains(Key vertex);

  /** Returns the number of a vertex's neighbours. */
  int degree(Key vertex, Direction direction);

  /**
   * Returns the weight of an edge, which is 1 in an unweighted store, or nothing if it is absent.
   */
  OptionalDouble weight(Key source, Key target);

  /** Tells whether an edge exists. */
  default boolean hasEdge(Key source, Key target) {
    return weight(source, target).isPresent();
  }

  /** Visits a vertex's neighbours, and allocates nothing for each. */
  void forEachNeighbor(Key vertex, Direction direction, Consumer<Neighbor> visitor);

  /** Returns the keys of a vertex's neighbours. */
  default List<Key> neighbors(Key vertex, Direction direction) {
    List<Key> keys = new ArrayList<>();
    forEachNeighbor(vertex, direction, neighbor -> keys.add(neighbor.key()));
    return keys;
  }

  /** Returns the targets of a vertex's edges. */
  default List<Key> outNeighbors(long vertex) {
    return neighbors(Key.of(vertex), Direction.OUT);
  }

  /** Returns the targets of a vertex's edges. */
  default List<Key> outNeighbors(String vertex) {
    return neighbors(Key.of(vertex), Direction.OUT);
  }

  /** Returns the sources of the edges to a vertex. */
  default List<Key> inNeighbors(long vertex) {
    return neighbors(Key.of(vertex), Direction.IN);
  }

  /** Returns the sources of the edges to a vertex. */
  default List<Key> inNeighbors(String vertex) {
    return neighbors(Key.of(vertex), Direction.IN);
  }

  /** Returns a vertex's records as they are stored, oldest first, with the tier that holds each. */
  List<TierRecord> tiers(Key vertex, Direction direction);

  /** Visits the vertices, in the order in which they were first named. */
  void forEachVertex(Consumer<Key> visitor);

  /** Visits the edges; an undirected one once. */
  void forEachEdge(EdgeVisitor visitor);

  /** Runs an algorithm with the default options. */
  default Result run(Algorithm algorithm) {
    return run(algorithm, RunOptions.defaults());
  }

  /**
   * Runs an algorithm. What has changed since the last snapshot is first written to a temporary
   * run, once for the view. The result stays valid after the view and the store are closed.
   */
  Result run(Algorithm algorithm, RunOptions options);

  /** Releases the view. Calls that are under way on other threads finish unharmed. */
  @Override
  void close();
}
