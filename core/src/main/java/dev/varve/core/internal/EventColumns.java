package dev.varve.core.internal;

import dev.varve.core.Limits;
import dev.varve.core.TooLargeException;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The times and kinds of a batch. Each holds from the update at which it is set, and the columns
 * are filled only up to the last such update.
 */
public final class EventColumns {
  private static final int FEW_KINDS = 8;

  private final List<String> kindNames = new ArrayList<>();
  private final Map<String, Integer> kindNumbers = new HashMap<>();
  private long[] times = {};
  private int timesFilled;
  private long time = Times.NONE;
  private int[] kinds = {};
  private int kindsFilled;
  private int kind;
  private long clock = Times.NONE;
  private long latestOwn = Times.NONE;
  private int arrived = -1;

  /** The updates before {@link #ownFrom} that have the time of their arrival. */
  private final BitSet arrivals = new BitSet();

  private int ownFrom;
  private boolean own = true;

  EventColumns() {}

  /** Returns the time of an update, or {@link Times#NONE}. */
  public long time(int update) {
    return update < timesFilled ? times[update] : time;
  }

  /** Returns the place of an update's kind among the {@link #kinds}, counted from 1; or 0. */
  public int kind(int update) {
    return update < kindsFilled ? kinds[update] : kind;
  }

  /** Returns the name of an update's kind, which is empty if it has none. */
  public String kindName(int update) {
    return kind(update) == 0 ? "" : kindNames.get(kind(update) - 1);
  }

  /** Returns the kinds that the batch names. */
  public List<String> kinds() {
    return kindNames;
  }

  /** Returns the time that the batch moves the clock to by itself, or {@link Times#NONE}. */
  public long clock() {
    return clock;
  }

  /** Returns the latest time that an update has of its own, or {@link Times#NONE}. */
  public long latestOwn() {
    return latestOwn;
  }

  /** Returns the update with the latest time that is that of its arrival instead, or -1. */
  public int latestArrived() {
    return arrived;
  }

  /** Tells whether the batch has any time. */
  public boolean hasTimes() {
    return latestOwn != Times.NONE || arrived >= 0 || clock != Times.NONE;
  }

  boolean hasOwnTime(int update) {
    return update < ownFrom ? !arrivals.get(update) : own;
  }

  void setTime(int update, long next, boolean isOwn) {
    latestOwn = isOwn ? Math.max(latestOwn, next) : latestOwn;
    arrived = isOwn || (arrived >= 0 && time(arrived) > next) ? arrived : update;
    if (isOwn != own) {
      arrivals.set(ownFrom, update, !own);
      ownFrom = update;
      own = isOwn;
    }
    if (next != time) {
      times = LongArrays.grow(times, update);
      while (timesFilled < update) {
        times[timesFilled++] = time;
      }
      time = next;
    }
  }

  void setKind(int update, String name) {
    int next = numberOf(name);
    if (next != kind) {
      kinds = IntArrays.grow(kinds, update);
      while (kindsFilled < update) {
        kinds[kindsFilled++] = kind;
      }
      kind = next;
    }
  }

  /**
   * Gives the updates from one on the kinds of some others, and their own times if they have any.
   */
  void appendAll(int update, EventColumns other, int from, int count) {
    if (other.latestOwn != Times.NONE) {
      times = LongArrays.grow(times, update + count);
      Arrays.fill(times, timesFilled, update, time);
      timesFilled = update;
      setTime(update, other.time(from), true);
      for (int i = 0; i < count; i++) {
        time = other.time(from + i);
        times[timesFilled++] = time;
        latestOwn = Math.max(latestOwn, time);
      }
    }
    if (!other.kindNames.isEmpty()) {
      int[] numbers = new int[other.kindNames.size() + 1];
      kinds = IntArrays.grow(kinds, update + count);
      Arrays.fill(kinds, kindsFilled, update, kind);
      kindsFilled = update;
      for (int i = 0; i < count; i++) {
        int theirs = other.kind(from + i);
        if (theirs > 0 && numbers[theirs] == 0) {
          numbers[theirs] = kindNumbers.computeIfAbsent(other.kindName(from + i), this::addKind);
        }
        kind = numbers[theirs];
        kinds[kindsFilled++] = kind;
      }
    }
  }

  /** Readers hand the same few strings over again and again, which are found without hashing. */
  @SuppressWarnings("ReferenceEquality")
  private int numberOf(String name) {
    for (int i = 0; i < Math.min(FEW_KINDS, kindNames.size()); i++) {
      if (kindNames.get(i) == name) {
        return i + 1;
      }
    }
    return name.isEmpty() ? 0 : kindNumbers.computeIfAbsent(name, this::addKind);
  }

  void advanceClock(long time) {
    clock = Math.max(clock, time);
  }

  void clear() {
    kindNames.clear();
    kindNumbers.clear();
    timesFilled = 0;
    kindsFilled = 0;
    time = Times.NONE;
    kind = 0;
    clock = Times.NONE;
    latestOwn = Times.NONE;
    arrived = -1;
    ownFrom = 0;
    own = true;
  }

  /** Refuses text that cannot name a kind. */
  public static void requireKind(String name) {
    KeyText.requireWellFormed(name);
    if (name.length() > Limits.MAX_KIND_LENGTH) {
      throw new TooLargeException(
          "a kind has at most "
              + Limits.MAX_KIND_LENGTH
              + " characters, and this one has "
              + name.length());
    }
  }

  private int addKind(String name) {
    requireKind(name);
    kindNames.add(name);
    return kindNames.size();
  }
}
