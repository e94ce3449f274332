package dev.varve;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import java.time.Instant;
import java.util.Optional;

/**
 * Which of a view's events to visit. In an undirected store an event is both from and to each of
 * its ends. Each method returns a changed copy.
 *
 * @param source only the events from this vertex
 * @param target only those to this one
 * @param before only those before this time
 * @param last only so many of the newest
 */
public record EventQuery(
    Optional<Key> source, Optional<Key> target, Optional<Instant> before, long last) {
  /** Refuses a negative number of events. */
  public EventQuery {
    if (last < 0) {
      throw new BadInputException("cannot list the last " + last + " events");
    }
  }

  /** Returns the query for all events. */
  public static EventQuery all() {
    return new EventQuery(Optional.empty(), Optional.empty(), Optional.empty(), Long.MAX_VALUE);
  }

  /** Asks only for the events from a vertex. */
  public EventQuery from(long vertex) {
    return from(Key.of(vertex));
  }

  /** Asks only for the events from a vertex. */
  public EventQuery from(String vertex) {
    return from(Key.of(vertex));
  }

  /** Asks only for the events from a vertex. */
  public EventQuery from(Key vertex) {
    return new EventQuery(Optional.of(vertex), target, before, last);
  }

  /** Asks only for the events to a vertex. */
  public EventQuery to(long vertex) {
    return to(Key.of(vertex));
  }

  /** Asks only for the events to a vertex. */
  public EventQuery to(String vertex) {
    return to(Key.of(vertex));
  }

  /** Asks only for the events to a vertex. */
  public EventQuery to(Key vertex) {
    return new EventQuery(source, Optional.of(vertex), before, last);
  }

  /** Asks only for the events before a time. */
  public EventQuery before(Instant time) {
    return new EventQuery(source, target, Optional.of(time), last);
  }

  /** Asks only for so many of the newest. */
  public EventQuery last(long count) {
    return new EventQuery(source, target, before, count);
  }
}
