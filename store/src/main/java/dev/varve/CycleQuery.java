package dev.varve;

import dev.varve.core.BadInputException;
import dev.varve.core.Key;
import java.time.Duration;
import java.util.Optional;

/**
 * Which cycles to look for. Each set of events is one cycle, even if it could be walked from
 * several starts. Each method returns a changed copy.
 *
 * @param hops the most events of a cycle, which has at least two
 * @param within the longest time from its first event to its last
 * @param through a vertex that it has to have
 * @param ties whether an event may be at the time of the one before, and not only later
 */
public record CycleQuery(int hops, Optional<Duration> within, Optional<Key> through, boolean ties) {
  private static final int MOST_HOPS = 1000;

  /** Refuses fewer than 2 hops or more than 1,000, and a negative duration. */
  public CycleQuery {
    if (hops < 2 || hops > MOST_HOPS) {
      throw new BadInputException(
          "hops must be from 2 to " + MOST_HOPS + " for cycles, not " + hops);
    } else if (within.filter(Duration::isNegative).isPresent()) {
      throw new BadInputException("no cycle closes within " + within.get());
    }
  }

  /** Returns the query for all cycles of up to so many events. */
  public static CycleQuery upTo(int hops) {
    return new CycleQuery(hops, Optional.empty(), Optional.empty(), false);
  }

  /** Asks only for those that close within a time. */
  public CycleQuery within(Duration duration) {
    return new CycleQuery(hops, Optional.of(duration), through, ties);
  }

  /** Asks only for those that have a vertex. */
  public CycleQuery through(long vertex) {
    return through(Key.of(vertex));
  }

  /** Asks only for those that have a vertex. */
  public CycleQuery through(String vertex) {
    return through(Key.of(vertex));
  }

  /** Asks only for those that have a vertex. */
  public CycleQuery through(Key vertex) {
    return new CycleQuery(hops, within, Optional.of(vertex), ties);
  }

  /** Lets an event be at the time of the one before. */
  public CycleQuery withTies() {
    return new CycleQuery(hops, within, through, true);
  }
}
