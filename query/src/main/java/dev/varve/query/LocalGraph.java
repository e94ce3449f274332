package dev.varve.query;

import dev.varve.core.Direction;
import dev.varve.core.Key;
import dev.varve.query.point.ListReader;
import java.util.OptionalDouble;

/**
 * A graph that is read one vertex at a time, on the thread of the run and while that lasts.
 * Vertices are numbers that mean nothing outside the run.
 */
public sealed interface LocalGraph permits ListReader {
  /** Returns the vertex with a key, or throws {@link dev.varve.core.NotFoundException}. */
  int vertex(Key key);

  /** Returns the number of a vertex's neighbours, and leaves the current list as it is. */
  int degree(int vertex, Direction direction);

  /** Makes a vertex's neighbours the current list, by rising number, and returns its length. */
  int read(int vertex, Direction direction);

  /** Returns a neighbour in the current list. */
  int neighbor(int place);

  /**
   * Returns the weight of an edge in the current list: 1 if there are none, or they are ignored.
   */
  double weight(int place);

  /**
   * Returns the weight of some edge of the whole graph that is below 0, if there is one. The first
   * call on an open store reads all weights.
   */
  OptionalDouble negativeWeight();
}
