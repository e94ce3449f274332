package dev.varve.query.point;

import dev.varve.chunkstore.Cursor;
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
  public record Run(
      Runnable requireReady,
      Runnable check,
      ToIntFunction<Key> vertices,
      Supplier<OptionalDouble> negativeWeight,
      IntConsumer onRead) {}

  private final Run run;
  private final Cursor lists;
  private final int bound;
  private final boolean weighted;
  private Records current = new Records(false);
  private int length;
  private long records;
  private long unchecked;

  /** Unless {@code weighted}, each weight counts as 1. */
  public ListReader(Run run, Cursor lists, int bound, boolean weighted) {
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
    length = current.size();
    run.onRead.accept(length);
    records += length;
    unchecked += length;
    return length;
  }

  @Override
  public int neighbor(int place) {
    return current.neighbor(Objects.checkIndex(place, length));
  }

  @Override
  public double weight(int place) {
    Objects.checkIndex(place, length);
    return weighted ? current.weight(place) : 1;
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

  private void begin(int vertex) {
    run.requireReady.run();
    Objects.checkIndex(vertex, bound);
    if (++unchecked >= CHECKED_AFTER) {
      unchecked = 0;
      run.check.run();
    }
  }
}
