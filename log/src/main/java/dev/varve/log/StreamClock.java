package dev.varve.log;

import dev.varve.core.internal.Times;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where time stands in a store that keeps it. It is kept among the source positions, under names
 * that start with a NUL, so it commits, replays and is copied with them.
 *
 * @param time the greatest time that was committed, or {@link Times#NONE}
 * @param late how many events were too old for the window when they came
 * @param keepsVertices whether a vertex was ever added by itself
 */
public record StreamClock(long time, long late, boolean keepsVertices, long latestOwn) {
  public static final StreamClock NONE = new StreamClock(Times.NONE, 0, false, Times.NONE);

  private static final String TIME = "\0clock";
  private static final String LATE = "\0late";
  private static final String OWN = "\0own";
  private static final String KEEPS = "\0vertices";
  private static final String EVENTS = "\0events ";

  public static StreamClock of(Map<String, Long> positions) {
    long time = positions.containsKey(TIME) ? positions.get(TIME) + Times.FIRST : Times.NONE;
    Long own = positions.get(OWN);
    return new StreamClock(
        time,
        positions.getOrDefault(LATE, 0L),
        positions.containsKey(KEEPS),
        own == null ? time : own == 0 ? Times.NONE : own - 1 + Times.FIRST);
  }

  /** Tells whether a position is one of these, and no source's. */
  public static boolean owns(String position) {
    return position.startsWith("\0");
  }

  /** Returns the counts of events by step. */
  public static NavigableMap<Long, Long> events(Map<String, Long> positions) {
    NavigableMap<Long, Long> events = new TreeMap<>();
    positions.forEach(
        (name, count) -> {
          if (name.startsWith(EVENTS)) {
            events.put(Long.valueOf(name.substring(EVENTS.length())), count);
          }
        });
    return events;
  }

  /** Returns the name of the position that counts a step's events. */
  public static String eventsOf(long step) {
    return EVENTS + step;
  }

  /** Puts into a commit's positions what has changed since {@code before}. */
  public void putChanges(StreamClock before, Map<String, Long> positions) {
    if (time != before.time) {
      positions.put(TIME, time - Times.FIRST);
    }
    if (time != before.time || latestOwn != before.latestOwn) {
      positions.put(OWN, latestOwn == Times.NONE ? 0 : latestOwn - Times.FIRST + 1);
    }
    if (late != before.late) {
      positions.put(LATE, late);
    }
    if (keepsVertices != before.keepsVertices) {
      positions.put(KEEPS, 1L);
    }
  }

  public Optional<Instant> instant() {
    return time == Times.NONE ? Optional.empty() : Optional.of(Times.instant(time));
  }
}
