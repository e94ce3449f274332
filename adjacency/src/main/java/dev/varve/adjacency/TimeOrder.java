package dev.varve.adjacency;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;

/**
 * Sorts the names of events by their times, outside the heap. Those of one time keep their order.
 */
final class TimeOrder implements AutoCloseable {
  /** An entry is a time and a name. */
  private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;

  /** The places that so many bits of a digit lead to stay in the first cache. */
  private static final int MOST_DIGIT_BITS = 10;

  private final Block memory;
  private long entries;
  private long spare;
  private int size;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;
  private boolean sorted = true;

  TimeOrder(int capacity) {
    memory = Block.allocate(2L * capacity * ENTRY_BYTES);
    entries = memory.address();
    spare = entries + (long) capacity * ENTRY_BYTES;
  }

  void add(long time, int name) {
    put(entries, size++, time, name);
    sorted &= time >= latest;
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
  }

  int size() {
    return size;
  }

  int name(int place) {
    return Memory.getInt(entries + (long) place * ENTRY_BYTES + Long.BYTES);
  }

  /** A radix sort, from the lowest digit up to the highest in which the times differ. */
  void sort() {
    int bits = Math.min(MOST_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(size));
    for (int shift = 0;
        !sorted && (latest - earliest) >>> shift != 0 && shift < Long.SIZE;
        shift += bits) {
      sortByDigit(shift, (1 << bits) - 1);
    }
  }

  @Override
  public void close() {
    memory.close();
  }

  private void sortByDigit(int shift, int mask) {
    int[] places = new int[mask + 2];
    for (int i = 0; i < size; i++) {
      places[((int) ((time(i) - earliest) >>> shift) & mask) + 1]++;
    }
    for (int digit = 1; digit <= mask; digit++) {
      places[digit] += places[digit - 1];
    }
    for (int i = 0; i < size; i++) {
      long time = time(i);
      put(spare, places[(int) ((time - earliest) >>> shift) & mask]++, time, name(i));
    }
    long old = entries;
    entries = spare;
    spare = old;
  }

  private long time(int place) {
    return Memory.getLong(entries + (long) place * ENTRY_BYTES);
  }

  private static void put(long array, int place, long time, int name) {
    Memory.putLong(array + (long) place * ENTRY_BYTES, time);
    Memory.putInt(array + (long) place * ENTRY_BYTES + Long.BYTES, name);
  }
}
