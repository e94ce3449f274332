package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Layer;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.internal.EventState;
import dev.varve.platform.memory.Records;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What turns a snapshot's stack into the graph of a later window. Each edge that has a new or an
 * expired event is removed and worked out afresh, so no weight is ever found by subtracting.
 *
 * @param window all the events of the later window
 * @param added the new events
 * @param expired the stack's events that are older than that window
 * @param appends whether the new events can just be combined onto the stack's weights, so that only
 *     the edges with expired ones are worked out
 */
public record EventChanges(Selection window, Selection added, Selection expired, boolean appends)
    implements History {
  /** Working out one edge takes about as long as passing over this many events of a list. */
  private static final int EVENTS_PER_EDGE = 256;

  /** Or as putting this many events into a new base run. */
  private static final int EVENTS_OF_A_BASE_PER_EDGE = 32;

  /** Returns the changes since the stack of some runs, unless the runs no longer show them. */
  public static Optional<EventChanges> since(
      RunSet runs, List<? extends Layer> hot, Selection window) {
    long start = window.filter().from();
    boolean shown =
        runs.basis().stream().allMatch(run -> runs.spills().contains(run) || run.hasExpired(start));
    if (runs.stack().runs().isEmpty() || !shown) {
      return Optional.empty();
    }
    List<Layer> newer = new ArrayList<>(runs.spills());
    newer.removeAll(runs.basis());
    newer.addAll(hot);
    Shape shape = window.store();
    Filter before = window.filter().between(shape.windowStart(runs.stackClock()), start);
    Selection added =
        Selection.of(shape, newer, EventState.NONE, window.vertices()).with(window.filter());
    boolean anyOrder = shape.combine() != Combine.LAST || !shape.weighted();
    boolean appends =
        !window.mayRemove()
            && (anyOrder || added.with(before.between(start, runs.stackClock())).count() == 0);
    return Optional.of(
        new EventChanges(
            window,
            added,
            Selection.of(shape, runs.basis(), EventState.NONE, window.vertices()).with(before),
            appends));
  }

  /** Tells whether they are few enough that an upper run takes less time than a new base. */
  public boolean areFew() {
    return (added.count() + expired.count()) * EVENTS_OF_A_BASE_PER_EDGE <= window.count();
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    IntSet touched = new IntOpenHashSet();
    for (Selection events : appends ? List.of(expired) : List.of(added, expired)) {
      events.forEachNeighbor(
          direction,
          id,
          neighbor -> {
            if (!window.vertices().isRetired().test(neighbor)) {
              touched.add(neighbor);
            }
          });
    }
    if (appends) {
      added.read(direction, id, other -> !touched.contains(other), into);
    }
    if (touched.isEmpty()) {
      return;
    }
    Shape shape = window.shape();
    Records events = new Records(shape.weighted());
    long oneByOne = (long) touched.size() * EVENTS_PER_EDGE;
    if (window.count(direction, id, (int) Math.min(Integer.MAX_VALUE, oneByOne)) < oneByOne) {
      window.read(direction, id, touched::contains, events);
    } else {
      touched.forEach(
          (int other) -> {
            int first = events.size();
            window.readEdge(
                direction == Direction.OUT ? id : other,
                direction == Direction.OUT ? other : id,
                events);
            events.translate(first, _ -> other);
          });
    }
    events.resolveToLive(shape.combine());
    touched.forEach((int other) -> into.add(other | Records.REMOVED, 0));
    for (int i = 0; i < events.size(); i++) {
      into.add(events.neighbor(i), events.weight(i));
    }
  }

  @Override
  public void readEdge(int source, int target, Records into) {
    if (appends && (expired(Direction.OUT, source) == 0 || expired(Direction.IN, target) == 0)) {
      added.readEdge(source, target, into);
    } else if (isTouched(Direction.OUT, source, 1) && isTouched(Direction.IN, target, 1)) {
      into.add(target | Records.REMOVED, 0);
      window.readEdge(source, target, into);
    }
  }

  @Override
  public OptionalInt degree(Direction direction, int id) {
    return isTouched(direction, id, EVENTS_PER_EDGE)
        ? window.degree(direction, id)
        : OptionalInt.empty();
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    for (Selection events : List.of(added, expired)) {
      try (EventScan scan = events.scan()) {
        EventRecords records = new EventRecords(scan, Ranking.IDENTITY, false);
        // An edge may have a record that removes it, and one that adds it again.
        records.addCounts(direction, sizes);
        records.addCounts(direction, sizes);
      }
    }
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    try (IdTable sizes = new IdTable(window.vertices().ids())) {
      addSizes(direction, sizes);
      int[] ids = sizes.idsInUse().toArray();
      pourEach(direction, ids.length, i -> ids[i], window.shape().weighted(), sink);
    }
  }

  /** Tells whether a vertex may have at least so many new or expired events. */
  private boolean isTouched(Direction direction, int id, int least) {
    return expired(direction, id) + added.count(direction, id, least) >= least;
  }

  private long expired(Direction direction, int id) {
    try (EventScan scan = expired.scan(direction, id)) {
      return scan.bound();
    }
  }
}
