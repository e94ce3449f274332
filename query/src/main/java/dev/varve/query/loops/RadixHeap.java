package dev.varve.query.loops;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One worker's vertices by priority, where none is below the one that was taken last (Ahuja,
 * Mehlhorn, Orlin and Tarjan, 1990). A vertex is kept in the slot for the highest byte in which its
 * priority differs from that one. So slots rise with their priorities, each of the first 256 has a
 * single priority, and a vertex moves down at most seven times.
 */
final class RadixHeap {
  static final int SLOTS_PER_BYTE = 256;
  static final int SLOTS = Long.BYTES * SLOTS_PER_BYTE;

  private final @Nullable IntArrayList[] slots = new IntArrayList[SLOTS];
  private final long[] filled = new long[SLOTS / Long.SIZE];
  private final Deque<IntArrayList> spare = new ArrayDeque<>();

  /** Returns the slot for a priority, which is not below {@code current}. */
  static int slot(long priority, long current) {
    int shift = (Long.SIZE - 1 - Long.numberOfLeadingZeros((priority ^ current) | 1)) & -Byte.SIZE;
    return shift / Byte.SIZE * SLOTS_PER_BYTE + ((int) (priority >>> shift) & 0xff);
  }

  /** Returns the least priority of a slot. */
  static long least(int slot, long current) {
    int shift = slot / SLOTS_PER_BYTE * Byte.SIZE;
    return (((current >>> shift) & ~0xffL) | (slot & 0xff)) << shift;
  }

  /** Adds those of the vertices whose priority is at least {@code current}. */
  void add(int[] vertices, long[] priorities, int count, long current) {
    for (int i = 0; i < count; i++) {
      if (priorities[i] >= current) {
        int slot = slot(priorities[i], current);
        IntArrayList list = slots[slot];
        (list != null ? list : open(slot)).add(vertices[i]);
      }
    }
  }

  /** Returns the lowest slot that has vertices, or {@link #SLOTS}. */
  int lowest() {
    for (int word = 0; word < filled.length; word++) {
      if (filled[word] != 0) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(filled[word]);
      }
    }
    return SLOTS;
  }

  int size(int slot) {
    IntArrayList list = slots[slot];
    return list == null ? 0 : list.size();
  }

  /** Empties a slot, and returns what it had. */
  int[] take(int slot) {
    int[] taken = new int[size(slot)];
    drain(slot, taken, _ -> {});
    return taken;
  }

  /** Empties a slot into {@code buffer}, and tells {@code block} how many each fill has. */
  void drain(int slot, int[] buffer, IntConsumer block) {
    IntArrayList list = slots[slot];
    if (list == null) {
      return;
    }
    slots[slot] = null;
    filled[slot / Long.SIZE] &= ~(1L << slot);
    for (int from = 0; from < list.size(); from += buffer.length) {
      int count = Math.min(buffer.length, list.size() - from);
      list.getElements(from, buffer, 0, count);
      block.accept(count);
    }
    list.clear();
    spare.push(list);
  }

  private IntArrayList open(int slot) {
    IntArrayList list = spare.isEmpty() ? new IntArrayList() : spare.pop();
    slots[slot] = list;
    filled[slot / Long.SIZE] |= 1L << slot;
    return list;
  }
}
