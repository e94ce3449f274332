package dev.varve.core.internal;

import dev.varve.core.Reading;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a store that keeps time knows of its events as a whole, after one commit. A time that there
 * has not been yet is {@link Times#NONE}.
 *
 * @param clock the greatest time that was committed
 * @param late how many events were older than the window when they came
 * @param latestOwn the greatest time that an event had of its own, and not from its arrival
 * @param latestRemoval the greatest time of a removal
 * @param kinds the name of each kind. Their numbers start at 1, and 0 is no kind
 */
public record EventState(
    long clock, long late, long latestOwn, long latestRemoval, List<String> kinds) {
  public static final EventState NONE =
      new EventState(Times.NONE, 0, Times.NONE, Times.NONE, List.of());

  /**
   * Returns a reading with only the kinds that a store has had so far, for a reader who waits for
   * the others.
   */
  public static Reading soFar(Reading reading, List<String> known) {
    return reading
        .onlyKinds()
        .map(kinds -> reading.kinds(known.stream().filter(kinds::contains).toList()))
        .orElse(reading);
  }

  public Optional<Instant> instant() {
    return clock == Times.NONE ? Optional.empty() : Optional.of(Times.instant(clock));
  }

  /** Returns the name of a kind, by its number. */
  public Optional<String> kind(int number) {
    return number == 0 ? Optional.empty() : Optional.of(kinds.get(number - 1));
  }

  /** Returns this with only the kinds that an earlier state lacks. */
  public EventState since(EventState earlier) {
    return with(kinds.subList(earlier.kinds.size(), kinds.size()));
  }

  /** Undoes {@link #since}. */
  public EventState after(EventState earlier) {
    return with(
        kinds.isEmpty()
            ? earlier.kinds
            : Stream.concat(earlier.kinds.stream(), kinds.stream()).toList());
  }

  private EventState with(List<String> names) {
    return new EventState(clock, late, latestOwn, latestRemoval, names);
  }
}
