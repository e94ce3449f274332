package dev.varve.adjacency;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;

/**
 * Sorts the names of events by their times, outside the heap. Those of one time keep their order.
 */
final class TimeOrder implements AutoCloseable {
  /** An entry is a time and a name. */
  private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;

  /** So many entries are sorted by insertion. */
  private static final int FEW = 32;

  private static final int MOST_BUCKETS = 1 << 20;

  private final Block memory;
  private final long entries;
  private final long spare;
  private int size;

  TimeOrder(int capacity) {
    memory = Block.allocate(2L * capacity * ENTRY_BYTES);
    entries = memory.address();
    spare = entries + (long) capacity * ENTRY_BYTES;
  }

  void add(long time, int name) {
    put(entries, size++, time, name);
  }

  int size() {
    return size;
  }

  int name(int place) {
    return Memory.getInt(entries + (long) place * ENTRY_BYTES + Long.BYTES);
  }

  void sort() {
    sort(0, size);
  }

  @Override
  public void close() {
    memory.close();
  }

  /**
   * Deals a range into buckets of equal stretches of time, and sorts each. A stream is nearly in
   * order, so that is one pass which stays in the cache.
   */
  private void sort(int from, int to) {
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
    boolean sorted = true;
    for (int i = from; i < to; i++) {
      sorted &= time(i) >= latest;
      earliest = Math.min(earliest, time(i));
      latest = Math.max(latest, time(i));
    }
    if (sorted) {
      return;
    }
    int shift =
        Math.max(
            0,
            Long.numberOfLeadingZeros(Math.clamp(to - from, 2, MOST_BUCKETS))
                + 1
                - Long.numberOfLeadingZeros(latest - earliest));
    int[] ends = deal(from, to, earliest, shift, (int) ((latest - earliest) >>> shift) + 1);
    for (int bucket = 0, start = from; start < to; start = ends[bucket++]) {
      if (ends[bucket] - start > FEW) {
        sort(start, ends[bucket]);
      } else {
        insert(start, ends[bucket]);
      }
    }
  }

  /** Returns where each bucket ends. */
  private int[] deal(int from, int to, long earliest, int shift, int buckets) {
    int[] places = new int[buckets + 1];
    places[0] = from;
    for (int i = from; i < to; i++) {
      places[(int) ((time(i) - earliest) >>> shift) + 1]++;
    }
    for (int bucket = 1; bucket < buckets; bucket++) {
      places[bucket] += places[bucket - 1];
    }
    for (int i = from; i < to; i++) {
      put(spare, places[(int) ((time(i) - earliest) >>> shift)]++, time(i), name(i));
    }
    Memory.copy(
        spare + (long) from * ENTRY_BYTES,
        entries + (long) from * ENTRY_BYTES,
        (long) (to - from) * ENTRY_BYTES);
    return places;
  }

  private void insert(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long time = time(i);
      int name = name(i);
      int place = i;
      for (; place > from && time(place - 1) > time; place--) {
        put(entries, place, time(place - 1), name(place - 1));
      }
      put(entries, place, time, name);
    }
  }

  private long time(int place) {
    return Memory.getLong(entries + (long) place * ENTRY_BYTES);
  }

  private static void put(long array, int place, long time, int name) {
    Memory.putLong(array + (long) place * ENTRY_BYTES, time);
    Memory.putInt(array + (long) place * ENTRY_BYTES + Long.BYTES, name);
  }
}
