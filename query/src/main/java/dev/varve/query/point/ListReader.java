package dev.varve.query.point;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.events.EventList;
import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.platform.memory.Records;
import dev.varve.query.LocalGraph;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * The one kind of {@link LocalGraph}. Lists are copied to the heap, so only reading one needs the
 * run.
 */
public final class ListReader implements LocalGraph {
  /**
   * The run looks whether it is cancelled each time that so many lists and neighbours have been
   * read.
   */
  private static final int CHECKED_AFTER = 1 << 14;

  /**
   * What a reader needs of its run.
   *
   * @param requireReady throws unless the graph may be read now, on this thread
   * @param check throws if the run is cancelled
   * @param onRead is told the length of each list, whose pages are now in memory
   */
  public record Hooks(
      Runnable requireReady,
      Runnable check,
      ToIntFunction<Key> vertices,
      Supplier<OptionalDouble> negativeWeight,
      IntConsumer onRead) {}

  private final Hooks run;
  private final Cursor lists;
  private final StoredEvents stored;
  private final Ranking ranking;
  private final EventList events = new EventList();
  private final int bound;
  private final boolean weighted;
  private Records current = new Records(false);
  private boolean ofEvents;
  private int length;
  private long records;
  private long unchecked;

  /** Unless {@code weighted}, each weight counts as 1. */
  public ListReader(
      Hooks run, Cursor lists, StoredEvents stored, Ranking ranking, int bound, boolean weighted) {
    this.stored = stored;
    this.ranking = ranking;
    this.run = run;
    this.lists = lists;
    this.bound = bound;
    this.weighted = weighted;
  }

  @Override
  public int vertex(Key key) {
    run.requireReady.run();
    return run.vertices.applyAsInt(key);
  }

  @Override
  public int degree(int vertex, Direction direction) {
    begin(vertex);
    return lists.degree(direction, vertex);
  }

  @Override
  public int read(int vertex, Direction direction) {
    begin(vertex);
    current = lists.list(direction, vertex);
    return wasRead(current.size(), false);
  }

  @Override
  public int readEvents(int vertex, Direction direction, long from, long to) {
    begin(vertex);
    events.clear();
    stored.lists().get().read(direction, ranking.id(vertex), from, to, events);
    return wasRead(events.size(), true);
  }

  @Override
  public long time(int place) {
    return events.time(Objects.checkIndex(place, ofEvents ? length : 0));
  }

  @Override
  public String kind(int place) {
    int kind = events.kind(Objects.checkIndex(place, ofEvents ? length : 0));
    return kind == 0 ? "" : stored.kinds().get(kind - 1);
  }

  @Override
  public int neighbor(int place) {
    Objects.checkIndex(place, length);
    return ofEvents ? ranking.rank(events.neighbor(place)) : current.neighbor(place);
  }

  @Override
  public double weight(int place) {
    Objects.checkIndex(place, length);
    return !weighted ? 1 : ofEvents ? events.weight(place) : current.weight(place);
  }

  @Override
  public OptionalDouble negativeWeight() {
    run.requireReady.run();
    return weighted ? run.negativeWeight.get() : OptionalDouble.empty();
  }

  /** Returns how many neighbours were read. */
  public long records() {
    return records;
  }

  private int wasRead(int size, boolean areEvents) {
    length = size;
    ofEvents = areEvents;
    run.onRead.accept(length);
    records += length;
    unchecked += length;
    return length;
  }

  private void begin(int vertex) {
    run.requireReady.run();
    Objects.checkIndex(vertex, bound);
    if (++unchecked >= CHECKED_AFTER) {
      unchecked = 0;
      run.check.run();
    }
  }
}
