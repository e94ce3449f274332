package dev.varve.store.commit;

import dev.varve.core.BadInputException;
import dev.varve.core.internal.EventTimes;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.core.internal.Updates;
import dev.varve.log.StreamClock;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Instant;
import java.util.Arrays;

/**
 * The times of a batch as steps. They are worked out on the caller's thread, so that little is left
 * for the leader.
 */
final class Events {
  private final Updates updates;
  private final Steps steps;

  /** The step of each update that adds an edge, as the bits of a double. */
  private final long[] stepOf;

  /** The events by step, as they come. Most batches have few such stretches. */
  private final LongArrayList stretchSteps = new LongArrayList();

  private final IntArrayList stretchEvents = new IntArrayList();
  private long latest;
  private boolean addsVertices;

  /** Refuses an event that has no time, or one that is too far ahead of {@code now}. */
  Events(Updates updates, Steps steps, Instant now, long[] stepOf) {
    this.updates = updates;
    this.steps = steps;
    this.stepOf = stepOf;
    EventTimes times = updates.times();
    latest = Times.NONE;
    long start = Long.MAX_VALUE;
    long step = 0;
    for (int stretch = -1, from = 0; stretch < times.count(); stretch++) {
      int to = stretch + 1 < times.count() ? times.start(stretch + 1) : updates.size();
      int events = count(from, to);
      if (events > 0 && stretch < 0) {
        throw new BadInputException(
            "the store keeps time, but an edge of the batch has none; give it one with Batch.at");
      } else if (events > 0) {
        long time = times.time(stretch);
        latest = Math.max(latest, time);
        if (time < start || time - start >= steps.micros()) {
          step = steps.at(time);
          start = step * steps.micros();
          stretchSteps.add(step);
          stretchEvents.add(0);
        }
        stretchEvents.elements()[stretchEvents.size() - 1] += events;
        Arrays.fill(stepOf, from, to, bits(step));
      }
      from = to;
    }
    requireNear(latest, now, steps.mostAhead());
    requireNear(times.clock(), now, Times.MOST_AHEAD);
    latest = Math.max(latest, times.clock());
  }

  private static void requireNear(long time, Instant now, long most) {
    if (time > Times.of(now) + most) {
      throw new BadInputException(Times.tooFarAhead(time, most));
    }
  }

  /** Refuses an event without a time whose arrival would expire all that had their own. */
  private void requireNoLeap(long clock, long latestOwn) {
    int arrived = updates.times().lastArrived();
    if (arrived >= 0
        && latestOwn != Times.NONE
        && !steps.hasExpired(latestOwn, clock)
        && steps.hasExpired(clock, updates.times().of(arrived))) {
      throw new BadInputException(
          "the event from %s to %s has no time, and its arrival would expire the whole window, which ends at %s; give it a time, or move the clock first"
              .formatted(
                  updates.key(2 * arrived), updates.key(2 * arrived + 1), Times.instant(clock)));
    }
  }

  static long bits(long step) {
    return Double.doubleToRawLongBits((double) step);
  }

  /** Returns the column of steps, by update. */
  long[] column() {
    return stepOf;
  }

  /** Returns the bits of an update's step. */
  long step(int update) {
    return updates.operation(update) == Updates.ADD_VERTEX ? bits(Steps.FOR_EVER) : stepOf[update];
  }

  /**
   * Returns the clock after these events. Each is late or not by those before it, so it does not
   * matter where batches end.
   *
   * @param counts is told how many events each of the newest {@code countedSteps} gains
   */
  StreamClock advance(StreamClock before, long countedSteps, Long2LongMap counts) {
    long latestOwn = Math.max(before.latestOwn(), updates.times().latestOwn());
    requireNoLeap(Math.max(before.time(), latestOwn), latestOwn);
    long time = Math.max(before.time(), latest);
    long firstCounted = steps.at(time) - countedSteps + 1;
    long newest = steps.at(before.time());
    long late = before.late();
    for (int i = 0; i < stretchSteps.size(); i++) {
      long step = stretchSteps.getLong(i);
      newest = Math.max(newest, step);
      if (steps.count() > 0 && newest - step >= steps.count()) {
        late += stretchEvents.getInt(i);
      } else if (step >= firstCounted) {
        counts.mergeLong(step, stretchEvents.getInt(i), Long::sum);
      }
    }
    updates.late(late - before.late());
    return new StreamClock(time, late, before.keepsVertices() || addsVertices, latestOwn);
  }

  private int count(int from, int to) {
    if (updates.onlyAddsEdges()) {
      return to - from;
    }
    int events = 0;
    for (int update = from; update < to; update++) {
      events += updates.operation(update) == Updates.ADD_EDGE ? 1 : 0;
      addsVertices |= updates.operation(update) == Updates.ADD_VERTEX;
    }
    return events;
  }
}
