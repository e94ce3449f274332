package dev.varve.chunkstore;

import dev.varve.core.Direction;
import java.util.List;

/** What kind of graph a store holds. An undirected one keeps each edge in both ends' out-lists. */
public record Shape(boolean directed, boolean weighted) {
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
  long edges(long records, long loops) {
    return directed ? records : (records + loops) / 2;
  }
}
