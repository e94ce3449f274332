package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Layer;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.Delta;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.internal.EventState;
import dev.varve.platform.memory.Records;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The events that a reading selects from some layers, and the records of edges that they stand for.
 * Those come in the order in which the events apply, so they combine like any others.
 *
 * @param store the shape of the store, whose rule may not be the filter's
 * @param sources oldest first
 * @param mayRemove false if the range is known to have no removal
 */
public record Selection(
    Shape store, List<EventSource> sources, Filter filter, Vertices vertices, boolean mayRemove)
    implements Delta {
  /** Either end of an edge is read if it has fewer events than this. */
  private static final int FEW = 64;

  /** So many events of one vertex may be in memory before they are combined. */
  static final int MANY = 1 << 18;

  /** Selects all the events of some layers that have not expired at a clock. */
  public static Selection of(
      Shape store, List<? extends Layer> layers, EventState state, Vertices vertices) {
    return new Selection(
        store,
        layers.stream().map(Layer::events).toList(),
        Filter.of(store, state),
        vertices,
        true);
  }

  public Selection with(Filter other) {
    return new Selection(store, sources, other, vertices, true);
  }

  /** Returns the same of only one layer. */
  public Selection in(Layer layer) {
    return new Selection(store, List.of(layer.events()), filter, vertices, mayRemove);
  }

  /** Returns the shape of the graph. */
  public Shape shape() {
    return store.combinedBy(filter.rule());
  }

  public EventScan scan() {
    return scan(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** Returns those in a range of time. */
  public EventScan scan(long from, long to) {
    return new EventScan(
        this, source -> source.between(Math.max(from, filter.from()), Math.min(to, filter.to())));
  }

  /** Returns the same for a reader to whom their order does not matter. */
  public EventScan scanUnordered() {
    return new EventScan(this, source -> source.unordered(filter.from(), filter.to()));
  }

  /** Returns the events from a vertex, or to it; in an undirected store, both. */
  public EventScan scan(Direction direction, int id) {
    return new EventScan(this, source -> source.of(direction, id, filter.from(), filter.to()));
  }

  /**
   * Returns the time of the range's first event, whatever the filter, or the greatest number. It
   * reads next to no events.
   */
  public long firstTime() {
    return sources.stream()
        .mapToLong(source -> source.firstTime(filter.from(), filter.to()))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Returns about how many events the range has. */
  public long count() {
    return sources.stream().mapToLong(source -> source.count(filter.from(), filter.to())).sum();
  }

  /** Returns the vertices that were added by themselves, in a set that the caller may change. */
  public BitSet lone() {
    BitSet lone = new BitSet();
    sources.forEach(
        source -> source.forEachLone(id -> lone.set(id, !vertices.isRetired().test(id))));
    return lone;
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    read(direction, id, null, into);
  }

  /** Appends the records of a vertex for some of its neighbours, or for all. */
  void read(Direction direction, int id, @Nullable IntPredicate neighbors, Records into) {
    try (EventScan scan = scan(direction, id)) {
      Long2LongMap removed =
          mayRemove && scan.format().kinds()
              ? lastRemovals(scan.cursor().onlyWith(id, neighbors), id)
              : Long2LongMaps.EMPTY_MAP;
      EventCursor events = scan.cursor().onlyWith(id, neighbors);
      // A list of its own is combined as it grows, so that its memory follows the neighbours.
      long combineAt = into.size() == 0 ? MANY : Long.MAX_VALUE;
      for (long place = 1; events.next(); place++) {
        if (into.size() >= combineAt) {
          into.resolve(into.weighted() ? filter.rule() : Combine.LAST);
          combineAt = Math.max(MANY, 2L * into.size());
        }
        if (events.removes() && events.kind() == 0) {
          into.add(events.neighborOf(id) | Records.REMOVED, 0);
        } else if (!events.removes()
            && (removed.isEmpty() || place > removed.get(kindOfEdge(events, id)))) {
          into.add(events.neighborOf(id), filter.weigh(events.weight(), store));
        }
      }
    }
  }

  /** Reads the end that has fewer events, so that an edge of a hub does not cost the hub's list. */
  @Override
  public void readEdge(int source, int target, Records into) {
    for (int enough = FEW; ; enough = (int) Math.min(Integer.MAX_VALUE, 16L * enough)) {
      long out = count(Direction.OUT, source, enough);
      long in = out < FEW ? Long.MAX_VALUE : count(Direction.IN, target, enough);
      if (Math.min(out, in) < enough || enough == Integer.MAX_VALUE) {
        int first = into.size();
        int other = out <= in ? target : source;
        read(
            out <= in ? Direction.OUT : Direction.IN,
            source ^ target ^ other,
            neighbor -> neighbor == other,
            into);
        into.translate(first, _ -> target);
        return;
      }
    }
  }

  /** Without removals it only counts distinct neighbours, which takes no sorting. */
  @Override
  public OptionalInt degree(Direction direction, int id) {
    int many = vertices.ids() / (Long.SIZE * FEW);
    if (mayRemove || count(direction, id, many) < many) {
      return OptionalInt.empty();
    }
    long[] seen = new long[vertices.ids() / Long.SIZE + 1];
    IntConsumer see = neighbor -> seen[neighbor / Long.SIZE] |= 1L << neighbor;
    if (filter.passesAll()) {
      forEachNeighbor(direction, id, see);
    } else {
      try (EventScan scan = scan(direction, id)) {
        for (EventCursor events = scan.cursor(); events.next(); ) {
          see.accept(events.neighborOf(id));
        }
      }
    }
    BitSet neighbors = BitSet.valueOf(seen);
    IntStream suspects =
        vertices.retired() < neighbors.cardinality()
            ? IntStream.range(0, vertices.retired()).map(vertices.retiredAt())
            : BitSet.valueOf(seen).stream();
    suspects.filter(vertices.isRetired()).forEach(neighbors::clear);
    return OptionalInt.of(neighbors.cardinality());
  }

  /** Visits the other end of each of a vertex's events in the range, whatever the filter. */
  void forEachNeighbor(Direction direction, int id, IntConsumer visitor) {
    sources.forEach(
        source -> source.forEachNeighbor(direction, id, filter.from(), filter.to(), visitor));
  }

  /** Returns about how many events a vertex has at any time. It may stop once they are enough. */
  long count(Direction direction, int id, int enough) {
    long count = 0;
    for (EventSource source : sources) {
      count += source.count(direction, id, enough);
    }
    return count;
  }

  /** Returns the place, from 1, of the last removal of each kind of each edge. */
  private static Long2LongMap lastRemovals(EventCursor events, int id) {
    Long2LongMap places = new Long2LongOpenHashMap();
    for (long place = 1; events.next(); place++) {
      if (events.removes() && events.kind() != 0) {
        places.put(kindOfEdge(events, id), place);
      }
    }
    return places;
  }

  private static long kindOfEdge(EventCursor events, int id) {
    return (long) events.neighborOf(id) << Integer.SIZE | events.kind();
  }
}
