package dev.varve.chunkstore;

import dev.varve.core.Combine;
import dev.varve.core.Direction;
import dev.varve.core.TimeWindow;
import dev.varve.core.internal.Steps;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What kind of graph a store holds, and what some of its records are. An undirected one keeps each
 * edge in both ends' out-lists.
 *
 * @param weighted whether the records have a weight
 * @param steps how the store keeps time, if it does
 */
public record Shape(
    boolean directed, boolean weighted, Combine combine, @Nullable Steps steps, Content content) {
  /**
   * What a record that adds something stands for. One that removes is always for the whole edge.
   */
  public enum Content {
    /** An edge. */
    EDGES,
    /** The events of an edge in one step, whose number is in the place of the weight. */
    STEPS,
    /**
     * The same, followed by a second record for the same neighbour with the weight of those events.
     */
    STEPS_AND_WEIGHTS
  }

  /** Creates the shape of a store that neither combines nor keeps time. */
  public Shape(boolean directed, boolean weighted) {
    this(directed, weighted, Combine.LAST, null, Content.EDGES);
  }

  /**
   * Returns the shape of the log, the hot tiers and the spills. They have events if the store keeps
   * time.
   */
  public Shape ofHistory() {
    return steps == null || hasEvents()
        ? this
        : new Shape(
            directed, true, combine, steps, weighted ? Content.STEPS_AND_WEIGHTS : Content.STEPS);
  }

  public boolean keepsTime() {
    return steps != null;
  }

  public boolean hasEvents() {
    return content != Content.EDGES;
  }

  /**
   * Returns how records of one edge combine. An edge that was made of events has its whole weight.
   */
  public Combine rule() {
    return keepsTime() && !hasEvents() ? Combine.LAST : combine;
  }

  /** Returns how many records an added edge becomes. */
  public int recordsPerEvent() {
    return content == Content.STEPS_AND_WEIGHTS ? 2 : 1;
  }

  /** Returns the oldest step that has not expired at a time. */
  public long firstKeptStep(long time) {
    return steps == null ? Steps.NONE : steps.firstKept(time);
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
