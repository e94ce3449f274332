package dev.varve.chunkstore;

import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What kind of graph a store holds, or a reading makes of it. An undirected one keeps each edge in
 * both ends' out-lists.
 *
 * @param combine how the weights of an edge's records combine
 * @param steps when events expire, if the store keeps time
 */
public record Shape(boolean directed, boolean weighted, Combine combine, @Nullable Steps steps) {
  /** Creates the shape of a store that neither combines nor keeps time. */
  public Shape(boolean directed, boolean weighted) {
    this(directed, weighted, Combine.LAST, null);
  }

  /** Returns the shape of the graph that another rule makes. */
  public Shape combinedBy(Combine rule) {
    return new Shape(directed, weighted || rule != Combine.LAST, rule, steps);
  }

  public boolean keepsTime() {
    return steps != null;
  }

  /** Tells whether the lists of the hot tiers have weights. Those of events only name them. */
  public boolean hasHotWeights() {
    return weighted && steps == null;
  }

  /** Returns the oldest time that has not expired at a clock, or {@link Times#NONE} if none has. */
  public long windowStart(long clock) {
    return steps == null ? Times.NONE : steps.windowStart(clock);
  }

  public Optional<TimeWindow> window() {
    return Optional.ofNullable(steps).map(Steps::window);
  }

  /** Returns the directions that are stored. */
  public List<Direction> directions() {
    return directed ? List.of(Direction.OUT, Direction.IN) : List.of(Direction.OUT);
  }

  /** Returns the stored direction that answers for {@code direction}. */
  public Direction stored(Direction direction) {
    return directed ? direction : Direction.OUT;
  }

  /**
   * Returns the number of edges behind {@code records} out-records, {@code loops} of them
   * self-loops.
   */
  public long edges(long records, long loops) {
    return directed ? records : (records + loops) / 2;
  }
}
