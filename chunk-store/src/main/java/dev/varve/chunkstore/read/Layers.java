package dev.varve.chunkstore.read;

import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Layer;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventChanges;
import dev.varve.chunkstore.events.EventRecords;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Filter;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Delta;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.Renumbering;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.Direction;
import dev.varve.core.Reading;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Times;
import dev.varve.platform.Once;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A reading of one version: its layers, oldest first, and a filter. Every read goes through its
 * {@link #cursor}, and every pass through the runs that it {@link #build builds}.
 *
 * <p>Whatever the store, the graph is a stack of runs and some changes. Those are the later layers
 * of a store without time, or the edges that new and expired events have touched. For any other
 * reading the stack is empty, and the changes are all that passes the filter.
 */
public final class Layers {

  private static final int FEW_EVENTS = 1 << 21;

  private final RunSet runs;
  private final List<? extends Layer> hot;
  private final long version;
  private final EventState state;
  private final Vertices vertices;
  private final Filter filter;
  private final Shape store;

  /** Ids that count as vertices although no event of the reading has them. */
  private final int[] included;

  private final @Nullable Selection events;
  private final RunStack stack;
  private final @Nullable Delta changes;
  private final Supplier<BitSet> lone = new Once<>(this::findLone);

  /** Reads the whole of a version, whose layers the caller keeps open. */
  public Layers(
      RunSet runs, List<? extends Layer> hot, long version, EventState state, Vertices vertices) {
    this(runs, hot, version, state, vertices, Filter.of(runs.stack().shape(), state), new int[0]);
  }

  private Layers(
      RunSet runs,
      List<? extends Layer> hot,
      long version,
      EventState state,
      Vertices vertices,
      Filter filter,
      int[] included) {
    this.runs = runs;
    this.hot = hot;
    this.version = version;
    this.state = state;
    this.vertices = vertices;
    this.filter = filter;
    this.included = included;
    store = runs.stack().shape();
    boolean mayRemove =
        state.latestRemoval() != Times.NONE
            && state.latestRemoval() >= filter.from()
            && later().stream()
                .anyMatch(layer -> layer.events().mayRemove(filter.from(), filter.to()));
    events =
        store.keepsTime()
            ? new Selection(
                store, later().stream().map(Layer::events).toList(), filter, vertices, mayRemove)
            : null;
    if (events == null) {
      changes =
          !isWhole()
              ? new WithinBounds(whole(), filter)
              : later().isEmpty() ? null : RunSet.historyOf(later());
    } else if (isWhole() && version == runs.stackVersion()) {
      changes = null;
    } else {
      EventChanges since = isWhole() ? EventChanges.since(runs, hot, events).orElse(null) : null;
      changes = since != null ? since : events;
    }
    stack =
        isWhole() && !(changes instanceof Selection)
            ? runs.stack()
            : new RunStack(store.combinedBy(filter.rule()), List.of());
  }

  /** Returns what passes both this reading and another. */
  public Layers read(Reading reading) {
    return new Layers(
        runs, hot, version, state, vertices, filter.and(reading, store, state), included);
  }

  /** Returns the same reading with some more vertices, which have no edges. */
  public Layers including(int[] ids) {
    return new Layers(runs, hot, version, state, vertices, filter, ids);
  }

  /** Returns the version without the filter. */
  public Layers whole() {
    return isWhole() ? this : new Layers(runs, hot, version, state, vertices);
  }

  public boolean isWhole() {
    return !hasRange() && filter.passesAll() && filter.rule() == store.combine();
  }

  private boolean hasRange() {
    return filter.from() > store.windowStart(state.clock()) || filter.to() != Long.MAX_VALUE;
  }

  /** Returns the shape of the graph, which has the reading's rule. */
  public Shape shape() {
    return stack.shape();
  }

  public Filter filter() {
    return filter;
  }

  public EventState state() {
    return state;
  }

  public Vertices vertices() {
    return vertices;
  }

  public RunStack stack() {
    return stack;
  }

  /** Tells whether the graph may be more than its stack. */
  public boolean isChanged() {
    return changes != null;
  }

  /** Returns the spills and the hot tiers, oldest first. */
  public List<Layer> later() {
    return Stream.<Layer>concat(runs.spills().stream(), hot.stream()).toList();
  }

  /** Returns the events, and refuses a store that keeps no time. */
  public Selection events() {
    if (events == null) {
      throw Filter.noTime("events");
    }
    return events;
  }

  public Cursor cursor() {
    return new Cursor(stack, changes, vertices);
  }

  /**
   * Returns one that leaves the stack aside, which is quicker for edges that are known to have
   * changed.
   */
  public Cursor cursorOfEvents() {
    return new Cursor(stack.lowest(0), events(), vertices);
  }

  /**
   * Tells whether an id that is not retired is a vertex. In a store that keeps time it has to have
   * an edge, or to have been added by itself.
   */
  public boolean has(int id) {
    return events == null
        || hasEdge(events, Direction.OUT, id)
        || hasEdge(events, Direction.IN, id)
        || lone.get().get(id);
  }

  /**
   * Tells whether an id may be asked about. A narrower reading answers for all that the window
   * names.
   */
  public boolean knows(int id) {
    return (events == null || isWhole()) ? has(id) : isNamed(id);
  }

  /** Tells whether any event of the window has an id, or it was added by itself. */
  public boolean isNamed(int id) {
    Selection window = events().with(Filter.of(store, state));
    return hasEvent(window, Direction.OUT, id)
        || hasEvent(window, Direction.IN, id)
        || lone.get().get(id);
  }

  /**
   * Returns the ids of which {@link #has} holds, given the whole graph as runs. If nothing is
   * removed, a pass over the events does in place of those.
   */
  public BitSet present(@Nullable RunStack whole) {
    BitSet present = new BitSet();
    if (whole == null) {
      try (EventScan scan = events().scanUnordered()) {
        present.or(scan.named());
      }
    } else if (hasRange() && !events().mayRemove()) {
      IntStream.range(0, whole.ranking().ranked()).map(whole.ranking()::id).forEach(present::set);
    } else {
      present.or(Connected.in(whole));
    }
    present.or(lone.get());
    return present;
  }

  /**
   * Returns the whole graph as runs: the stack under one more, unless a new {@code base} is wanted
   * or takes less time. The caller owns the top run.
   */
  public RunStack build(RunBuilder given, long id, boolean base, BaseFormat format) {
    RunBuilder builder = given.of(shape());
    if (!base
        && !stack.runs().isEmpty()
        && changes instanceof History since
        && !(since instanceof EventChanges touched && !touched.areFew())) {
      return stack.with(builder.upper(id, since, vertices, stack));
    } else if (events == null || !hasRange()) {
      return stack.lowest(0).with(base(builder, id, format, null));
    }
    return part(builder, id, shape().weighted());
  }

  /**
   * Tells whether the graph is all in so few events that a temporary run is not worth putting in
   * order.
   */
  public boolean isFew() {
    return events != null && stack.runs().isEmpty() && events.count() <= FEW_EVENTS;
  }

  /** Builds the one run of a range. Without its weights that takes less time. */
  public RunStack part(RunBuilder builder, long id, boolean weights) {
    Shape stored = weights ? shape() : new Shape(store.directed(), false);
    try (EventScan scan = events().scan()) {
      BitSet named = scan.named();
      named.or(lone.get());
      return stack.lowest(0).with(builder.of(stored).part(id, scan, named, vertices));
    }
  }

  /** Builds a base run of the whole graph, in the ids of a renumbering if there is one. */
  public Run base(RunBuilder builder, long id, BaseFormat format, @Nullable Renumbering newIds) {
    try (EventScan scan = events == null ? null : events.scan()) {
      History all =
          scan == null ? history() : new EventRecords(scan, Ranking.IDENTITY, shape().weighted());
      return builder.base(id, all, vertices, format, newIds);
    }
  }

  /** Returns all records of a store without time. */
  History history() {
    return History.of(List.of(stack.history(0), changes()));
  }

  /** Returns those that are not in the stack. */
  public History changes() {
    return changes instanceof History since ? since : History.of(List.of());
  }

  private boolean hasEdge(Selection selection, Direction direction, int id) {
    return selection.mayRemove()
        ? cursor().degree(direction, id) > 0
        : hasEvent(selection, direction, id);
  }

  private static boolean hasEvent(Selection selection, Direction direction, int id) {
    try (EventScan scan = selection.scan(direction, id)) {
      return scan.cursor().next();
    }
  }

  private BitSet findLone() {
    BitSet found = events().lone();
    Arrays.stream(included).forEach(found::set);
    return found;
  }
}
