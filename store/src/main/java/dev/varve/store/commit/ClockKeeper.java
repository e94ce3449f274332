package dev.varve.store.commit;

import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.log.StreamClock;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;

/** Moves the clock of a store that keeps time, in commit order. */
final class ClockKeeper {
  /**
   * A count takes some 40 bytes, and a commit may drop all and bring as many. They get an eighth of
   * it.
   */
  private static final int COMMIT_BYTES_PER_COUNT = 640;

  private static final int MOST_COUNTS = 240;

  private final long countedSteps;

  private final Steps steps;
  private final NavigableMap<Long, Long> counts;
  private StreamClock clock;

  ClockKeeper(Steps steps, Map<String, Long> positions, long maxCommitBytes) {
    this.steps = steps;
    countedSteps = Math.min(MOST_COUNTS, maxCommitBytes / COMMIT_BYTES_PER_COUNT);
    clock = StreamClock.of(positions);
    counts = StreamClock.events(positions);
  }

  /** What a commit changes, which {@link #accept} makes so. */
  record Change(StreamClock clock, Map<Long, Long> counts, Map<String, Long> positions) {}

  /** Returns the change, whose positions are the commit's own and the clock's. */
  Change plan(Events events, Map<String, Long> own) {
    Long2LongMap gained = new Long2LongOpenHashMap();
    StreamClock next = events.advance(clock, countedSteps, gained);
    Map<Long, Long> changed = new HashMap<>();
    gained.forEach((step, count) -> changed.put(step, counts.getOrDefault(step, 0L) + count));
    if (next.time() != Times.NONE) {
      long first = Math.max(steps.firstKept(next.time()), steps.at(next.time()) - countedSteps + 1);
      changed.keySet().removeIf(step -> step < first);
      counts.headMap(first).keySet().forEach(step -> changed.put(step, -1L));
    }
    Map<String, Long> positions = new HashMap<>(own);
    next.putChanges(clock, positions);
    changed.forEach((step, count) -> positions.put(StreamClock.eventsOf(step), count));
    return new Change(next, changed, positions);
  }

  void accept(Change change) {
    clock = change.clock;
    counts.putAll(change.counts);
    change.counts.forEach((step, _) -> counts.remove(step, -1L));
  }
}
