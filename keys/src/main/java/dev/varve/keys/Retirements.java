package dev.varve.keys;

import dev.varve.platform.memory.IntTable;
import dev.varve.platform.memory.Slab;
import java.util.BitSet;

/** Which ids are retired since when, and which later ids took over their keys. */
final class Retirements {
  private final KeyStream retired;
  private final KeyStream successions;

  /** For each retired id, its place in the stream, counted from 1. */
  private final IntTable places;

  private volatile int count;
  private volatile int succeeded;

  Retirements(KeyStream retired, KeyStream successions, Slab slab) {
    this.retired = retired;
    this.successions = successions;
    places = new IntTable(slab);
    catchUp();
  }

  int count() {
    return count;
  }

  int successions() {
    return succeeded;
  }

  /** Tells whether {@code id} is among the first {@code count} that were retired. */
  boolean isRetired(int id, int count) {
    int place = places.get(id);
    return place != 0 && place <= count;
  }

  /** Returns the id that was retired as number {@code place}, counted from 0. */
  int retired(int place) {
    return retired.getInt((long) place * Integer.BYTES);
  }

  void retire(int id) {
    retired.appendInt(id);
    catchUp();
  }

  /** Takes in what has been appended to the streams. */
  void catchUp() {
    int end = (int) (retired.length() / Integer.BYTES);
    for (int place = count; place < end; place++) {
      places.set(retired(place), place + 1);
    }
    count = end;
    succeeded = (int) (successions.length() / Long.BYTES);
  }

  /**
   * Notes that {@code id}, the newest successor so far, has the key that {@code predecessor} had.
   */
  void succeed(int predecessor, int id) {
    successions.appendLong((long) id << 32 | predecessor);
    catchUp();
  }

  /** Returns the id that had the key of {@code id} before, or -1. */
  int predecessor(int id) {
    int known = succeeded;
    int low = 0;
    for (int high = known; low < high; ) {
      int middle = (low + high) >>> 1;
      if (successorAt(middle) < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < known && successorAt(low) == id ? predecessorAt(low) : -1;
  }

  /** Returns the earlier id of succession number {@code place}. */
  int predecessorAt(int place) {
    return (int) succession(place);
  }

  int successorAt(int place) {
    return (int) (succession(place) >>> 32);
  }

  /** Returns the ids whose keys had gone to later ids at {@code mark}. */
  BitSet replaced(KeyMark mark) {
    BitSet replaced = new BitSet();
    for (int i = 0; i < mark.successions(); i++) {
      replaced.set(predecessorAt(i));
    }
    return replaced;
  }

  private long succession(int index) {
    return successions.getLong((long) index * Long.BYTES);
  }
}
