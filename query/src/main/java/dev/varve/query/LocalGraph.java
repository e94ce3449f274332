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

  /**
   * Makes a vertex's events the current list, in the order of time, and returns its length. It has
   * those that the reading passes and that no removal hides. A store that keeps no time is refused.
   *
   * @param from the earliest time, in microseconds since the epoch
   * @param to the end of the range, which is not part of it
   */
  int readEvents(int vertex, Direction direction, long from, long to);

  /** Does the same for all times. */
  default int readEvents(int vertex, Direction direction) {
    return readEvents(vertex, direction, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** Returns the time of an event in the current list, in microseconds since the epoch. */
  long time(int place);

  /** Returns the kind of an event in the current list, or the empty text. */
  String kind(int place);

  /** Returns a neighbour in the current list, or the other end of an event. */
  int neighbor(int place);

  /**
   * Returns the weight of an edge or an event in the current list: 1 if there are none, or they are
   * ignored.
   */
  double weight(int place);

  /**
   * Returns the weight of some edge of the whole graph that is below 0, if there is one. The first
   * call on an open store reads all weights.
   */
  OptionalDouble negativeWeight();
}
