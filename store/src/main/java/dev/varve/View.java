package dev.varve;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.core.Reading;
import dev.varve.core.TimeWindow;
import dev.varve.query.Algorithm;
import dev.varve.query.Result;
import dev.varve.query.RunOptions;
import dev.varve.query.algorithms.Earliest;
import dev.varve.store.view.GraphView;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The graph at one version, whatever is committed later. Any number of threads may share a view.
 *
 * <p>Asking about the neighbours or degree of a key that names no vertex is a {@link
 * dev.varve.core.NotFoundException}. A vertex that only a {@link #read reading} leaves out just has
 * no neighbours. Neighbours come in no particular order, but in the same one every time. Use after
 * {@link #close} is an {@link IllegalStateException}.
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

  /**
   * Returns the graph that a reading makes of this view. If this is itself a reading, an event has
   * to pass both. The caller closes it, before or after this view.
   *
   * @throws dev.varve.core.BadInputException if the range has expired, if the store has never had
   *     one of the kinds, or if it keeps no time and the reading needs that
   */
  View read(Reading reading);

  /** Reads the events from one time up to, and without, another. Null leaves that end open. */
  default View between(@Nullable Instant from, @Nullable Instant to) {
    return read(Reading.between(from, to));
  }

  /**
   * Cuts the view's range into stretches, for {@link #between} to read. Without a range they run
   * from the first event to the clock.
   *
   * @param length a {@link Duration}, or a {@link java.time.Period} of months or years. A whole
   *     number of days goes by the calendar of the zone
   */
  Stream<Stretch> stretches(TemporalAmount length, ZoneId zone);

  /** Visits events in the order in which they apply: by time, and then by commit. */
  void forEachEvent(EventQuery query, Consumer<Event> visitor);

  /**
   * Does the same for many queries, and tells the visitor the place of each event's query. A key
   * that names no vertex just has no events.
   */
  void forEachEvent(List<EventQuery> queries, ObjIntConsumer<Event> visitor);

  /** Returns those events. */
  default List<Event> events(EventQuery query) {
    List<Event> events = new ArrayList<>();
    forEachEvent(query, events::add);
    return events;
  }

  /** Returns the events of a path in time that arrives earliest. */
  default List<Event> pathInTime(Earliest search, long target) {
    return pathInTime(search, Key.of(target));
  }

  /** Returns the events of a path in time that arrives earliest. */
  default List<Event> pathInTime(Earliest search, String target) {
    return pathInTime(search, Key.of(target));
  }

  /**
   * Returns the events of a path in time that arrives at a target earliest; none if there is no
   * path, or if the target is the source.
   */
  List<Event> pathInTime(Earliest search, Key target);

  /**
   * Visits the cycles as they are found, in memory that does not grow with their number. An
   * exception of the visitor ends the search, and so does an interrupt, with a {@link
   * java.util.concurrent.CancellationException}.
   */
  void forEachCycle(CycleQuery query, Consumer<Cycle> visitor);

  /** Visits at most so many, and tells whether those are all. */
  default boolean forEachCycle(CycleQuery query, long limit, Consumer<Cycle> visitor) {
    CancellationException enough = new CancellationException();
    long[] found = {0};
    try {
      forEachCycle(
          query,
          cycle -> {
            if (++found[0] > limit) {
              throw enough;
            }
            visitor.accept(cycle);
          });
    } catch (CancellationException e) {
      if (!e.equals(enough)) {
        throw e;
      }
    }
    return found[0] <= limit;
  }

  /**
   * Counts the events of each kind, with the removals. Those without a kind are under the empty
   * text. It takes a pass over the events.
   */
  SortedMap<String, Long> eventCounts();

  /**
   * Counts the events over the whole range, from the first to the clock, in up to so many steps of
   * a round length.
   */
  Timeline timeline(int mostSteps);

  /** Returns the kinds that the store has ever had, up to this version. */
  List<String> kinds();

  /**
   * Tells whether any key of the store is text, also one that a reading leaves out. If none is, a
   * column of integers holds them all.
   */
  boolean hasTextKeys();

  /** Returns the number of vertices. */
  long vertexCount();

  /**
   * Returns the number of edges; an undirected one counts once. The first call takes time in
   * proportion to what has changed since the last snapshot.
   */
  long edgeCount();

  /** Tells whether a vertex exists. */
  default boolean contains(long vertex) {
    return contains(Key.of(vertex));
  }

  /** Tells whether a vertex exists. */
  default boolean contains(String vertex) {
    return contains(Key.of(vertex));
  }

  /** Tells whether a vertex exists. */
  boolean contains(Key vertex);

  /** Returns the number of a vertex's out-neighbours. */
  default int degree(long vertex) {
    return degree(Key.of(vertex));
  }

  /** Returns the number of a vertex's out-neighbours. */
  default int degree(String vertex) {
    return degree(Key.of(vertex));
  }

  /** Returns the number of a vertex's out-neighbours. */
  default int degree(Key vertex) {
    return degree(vertex, Direction.OUT);
  }

  /** Returns the number of a vertex's neighbours. */
  default int degree(long vertex, Direction direction) {
    return degree(Key.of(vertex), direction);
  }

  /** Returns the number of a vertex's neighbours. */
  default int degree(String vertex, Direction direction) {
    return degree(Key.of(vertex), direction);
  }

  /** Returns the number of a vertex's neighbours. */
  int degree(Key vertex, Direction direction);

  /** Returns the weight of an edge, or nothing if it is absent. */
  default OptionalDouble weight(long source, long target) {
    return weight(Key.of(source), Key.of(target));
  }

  /** Returns the weight of an edge, or nothing if it is absent. */
  default OptionalDouble weight(String source, String target) {
    return weight(Key.of(source), Key.of(target));
  }

  /**
   * Returns the weight of an edge, which is 1 in an unweighted store, or nothing if it is absent.
   */
  OptionalDouble weight(Key source, Key target);

  /** Tells whether an edge exists. */
  default boolean hasEdge(long source, long target) {
    return hasEdge(Key.of(source), Key.of(target));
  }

  /** Tells whether an edge exists. */
  default boolean hasEdge(String source, String target) {
    return hasEdge(Key.of(source), Key.of(target));
  }

  /** Tells whether an edge exists. */
  default boolean hasEdge(Key source, Key target) {
    return weight(source, target).isPresent();
  }

  /** Visits a vertex's neighbours, and allocates nothing for each. */
  default void forEachNeighbor(long vertex, Direction direction, Consumer<Neighbor> visitor) {
    forEachNeighbor(Key.of(vertex), direction, visitor);
  }

  /** Visits a vertex's neighbours, and allocates nothing for each. */
  default void forEachNeighbor(String vertex, Direction direction, Consumer<Neighbor> visitor) {
    forEachNeighbor(Key.of(vertex), direction, visitor);
  }

  /** Visits a vertex's neighbours, and allocates nothing for each. */
  void forEachNeighbor(Key vertex, Direction direction, Consumer<Neighbor> visitor);

  /** Returns the keys of a vertex's neighbours. */
  default List<Key> neighbors(long vertex, Direction direction) {
    return neighbors(Key.of(vertex), direction);
  }

  /** Returns the keys of a vertex's neighbours. */
  default List<Key> neighbors(String vertex, Direction direction) {
    return neighbors(Key.of(vertex), direction);
  }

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

  /** Returns the targets of a vertex's edges. */
  default List<Key> outNeighbors(Key vertex) {
    return neighbors(vertex, Direction.OUT);
  }

  /** Returns the sources of the edges to a vertex. */
  default List<Key> inNeighbors(Key vertex) {
    return neighbors(vertex, Direction.IN);
  }

  /** Returns a vertex's records as they are stored. */
  default List<TierRecord> tiers(long vertex, Direction direction) {
    return tiers(Key.of(vertex), direction);
  }

  /** Returns a vertex's records as they are stored. */
  default List<TierRecord> tiers(String vertex, Direction direction) {
    return tiers(Key.of(vertex), direction);
  }

  /** Returns a vertex's records as they are stored, oldest first, with the tier that holds each. */
  List<TierRecord> tiers(Key vertex, Direction direction);

  /** Visits the vertices, in the order in which they were first named. */
  void forEachVertex(Consumer<Key> visitor);

  /**
   * Returns up to so many vertices whose keys start with a text, first the one that it spells. It
   * may take a pass over the keys.
   */
  List<Key> verticesStartingWith(String prefix, int most);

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

  /**
   * Runs an algorithm on each of some {@link #stretches}, which is quicker than one at a time. The
   * results come in order, and each is closed after its visit.
   */
  void runEach(
      Stream<Stretch> stretches,
      Algorithm algorithm,
      RunOptions options,
      BiConsumer<Stretch, Result> visitor);

  /** Releases the view. Calls that are under way on other threads finish unharmed. */
  @Override
  void close();
}
