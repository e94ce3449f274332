package dev.varve.core.internal;

import java.util.Arrays;

/** The times of a batch, as stretches of updates that have the same. */
public final class EventTimes {
  private int[] starts = {};
  private long[] times = {};
  private int count;
  private long clock = Times.NONE;
  private long latestOwn = Times.NONE;
  private int arrived = -1;

  EventTimes() {}

  /** Returns the number of stretches. Updates before the first have no time. */
  public int count() {
    return count;
  }

  /** Returns the first update of a stretch. */
  public int start(int stretch) {
    return starts[stretch];
  }

  public long time(int stretch) {
    return times[stretch];
  }

  /** Returns the time of an update, or {@link Times#NONE}. */
  public long of(int update) {
    int found = Arrays.binarySearch(starts, 0, count, update);
    return found == -1 ? Times.NONE : times[found >= 0 ? found : -found - 2];
  }

  /** Returns the time that the batch moves the clock to by itself, or {@link Times#NONE}. */
  public long clock() {
    return clock;
  }

  /** Tells whether the batch has any time. */
  public boolean isEmpty() {
    return count == 0 && clock == Times.NONE;
  }

  /** Returns the latest time that an update has of its own, or {@link Times#NONE}. */
  public long latestOwn() {
    return latestOwn;
  }

  /** Returns the last update that has the time of its arrival instead, or -1. */
  public int lastArrived() {
    return arrived;
  }

  void startAt(int update, long time, boolean own) {
    latestOwn = own ? Math.max(latestOwn, time) : latestOwn;
    arrived = own ? arrived : update;
    if (count > 0 && times[count - 1] == time) {
      return;
    } else if (count > 0 && starts[count - 1] == update) {
      count--;
    } else if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count + 1);
      times = Arrays.copyOf(times, 2 * count + 1);
    }
    starts[count] = update;
    times[count++] = time;
  }

  void advanceClock(long time) {
    clock = Math.max(clock, time);
  }

  void clear() {
    count = 0;
    clock = Times.NONE;
    latestOwn = Times.NONE;
    arrived = -1;
  }
}
