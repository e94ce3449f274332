package dev.varve.buffers;

import org.jspecify.annotations.Nullable;

/**
 * How full some of a shard's buffers were at one moment: a hash table while they are few, and then
 * a byte for every vertex. Readers look while the writer changes it, and check afterwards whether
 * it did; fastutil's maps can throw in such a race, and this one array cannot.
 */
final class Fills {

  static final int UNKNOWN = -1;

  /** This object, its array's header, and a place in a list. */
  private static final int OVERHEAD_BYTES = 64;

  private static final int WORD_BITS = 6;
  private static final int GOLDEN_RATIO = 0x9e37_79b9;

  /** The newest mark that this serves. */
  final long mark;

  /** A slot has the vertex above its words plus one, or is 0. At most half are in use. */
  private int[] slots = new int[4];

  private int size;
  private byte @Nullable [] all;

  /** Whether the vertices that are left out had no words. */
  private boolean complete;

  /** Takes a vertex and its words. */
  @FunctionalInterface
  interface Visitor {
    void visit(int local, int words);
  }

  Fills(long mark) {
    this.mark = mark;
  }

  boolean isComplete() {
    return complete;
  }

  long bytes() {
    byte[] dense = all;
    return OVERHEAD_BYTES
        + (long) slots.length * Integer.BYTES
        + (dense == null ? 0 : dense.length);
  }

  /** Returns the words of a vertex, or {@link #UNKNOWN}. */
  int words(int local) {
    byte[] dense = all;
    if (dense != null) {
      return local < dense.length ? dense[local] : 0;
    }
    int[] table = slots;
    int slot = table[find(table, local)];
    return slot != 0 ? wordsIn(slot) : complete ? 0 : UNKNOWN;
  }

  void forEach(Visitor visitor) {
    byte[] dense = all;
    for (int local = 0; dense != null && local < dense.length; local++) {
      if (dense[local] != 0) {
        visitor.visit(local, dense[local]);
      }
    }
    for (int slot : slots) {
      if (slot != 0) {
        visitor.visit(slot >>> WORD_BITS, wordsIn(slot));
      }
    }
  }

  /** Tells whether with that many more, the table would be larger than a byte for each vertex. */
  boolean outgrows(long more, int bound) {
    return 2 * (size + more) * Integer.BYTES > bound;
  }

  void putIfAbsent(int local, int words) {
    int place = find(slots, local);
    if (slots[place] == 0) {
      slots[place] = local << WORD_BITS | (words + 1);
      if (2 * ++size > slots.length) {
        grow();
      }
    }
  }

  /** Says that all vertices with words are in the table. */
  void complete() {
    complete = true;
  }

  /** Takes {@code later} over, for all vertices that are not in the table. */
  void complete(byte[] later) {
    forEach(
        (local, words) -> {
          if (local < later.length) {
            later[local] = (byte) words;
          }
        });
    all = later;
    slots = new int[1];
    complete = true;
  }

  /** Takes in the fills of the next moment, which nobody asks for any more. */
  void absorb(Fills next) {
    if (complete) {
      return;
    }
    byte[] dense = next.all;
    if (dense != null) {
      complete(dense);
    } else {
      next.forEach(this::putIfAbsent);
      complete = next.complete;
    }
  }

  private void grow() {
    int[] larger = new int[2 * slots.length];
    for (int slot : slots) {
      if (slot != 0) {
        larger[find(larger, slot >>> WORD_BITS)] = slot;
      }
    }
    slots = larger;
  }

  private static int find(int[] table, int local) {
    int mask = table.length - 1;
    int hash = local * GOLDEN_RATIO;
    int place = (hash ^ hash >>> 16) & mask;
    while (table[place] != 0 && table[place] >>> WORD_BITS != local) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private static int wordsIn(int slot) {
    return (slot & ((1 << WORD_BITS) - 1)) - 1;
  }
}
