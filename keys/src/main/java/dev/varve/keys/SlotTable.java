package dev.varve.keys;

import dev.varve.core.internal.Updates;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Swap;
import java.lang.invoke.VarHandle;

/**
 * An off-heap hash table of fixed size that probes linearly. A slot is a tag, 32 bits of the key's
 * hash, above an id plus one; or 0 if free. The tag's top bits are its home, so growing walks both
 * tables in order.
 *
 * <p>While it may take the memory, a table is <em>wide</em>: three more words after each slot have
 * its key if that is short. Finding such a key is then one cache miss, and not three.
 */
final class SlotTable implements AutoCloseable {
  /** The longest text that a wide slot has. The last byte is for its length. */
  static final int SHORT = 3 * Long.BYTES - 1;

  private static final int NARROW_SHIFT = 3;
  private static final int WIDE_SHIFT = 5;

  /** In place of the last word of a text. */
  private static final long INTEGER = -1;

  private final Block block;
  private final long address;
  private final int bits;
  private final int shift;
  private final long mask;
  private final long allowance;
  private long used;

  /** It is wide if that takes no more than {@code allowance} bytes. */
  SlotTable(int bits, long allowance) {
    this.bits = bits;
    this.allowance = allowance;
    shift = 1L << (bits + WIDE_SHIFT) <= allowance ? WIDE_SHIFT : NARROW_SHIFT;
    mask = (1L << bits) - 1;
    block = Block.allocate(1L << (bits + shift));
    address = block.address();
  }

  static long tag(long slot) {
    return slot >>> 32;
  }

  /** Returns the id in a slot, or -1 if it is free. */
  static int id(long slot) {
    return (int) slot - 1;
  }

  static boolean isInteger(long lastWord) {
    return lastWord == INTEGER;
  }

  boolean isWide() {
    return shift == WIDE_SHIFT;
  }

  long slots() {
    return mask + 1;
  }

  long home(long tag) {
    return tag >>> (Integer.SIZE - bits);
  }

  long next(long position) {
    return (position + 1) & mask;
  }

  long slot(long position) {
    return Memory.getLong(at(position));
  }

  /** Puts the three words of a short key into an array. */
  static void spell(Updates updates, int endpoint, long[] words, int at) {
    long value = updates.endpoints()[endpoint];
    boolean text = updates.isText(endpoint);
    int from = Updates.textOffset(value);
    int length = Updates.textLength(value);
    words[at] = text ? word(updates.textColumn(), from, length, 0) : value;
    words[at + 1] = text ? word(updates.textColumn(), from, length, 1) : 0;
    words[at + 2] = text ? lastWord(updates.textColumn(), from, length) : INTEGER;
  }

  static long tag(long seed, long integer) {
    return tag(seed, integer, 0, INTEGER);
  }

  static long tag(long seed, byte[] utf8, int from, int length) {
    return length > SHORT
        ? KeyHash.of(seed, utf8, from, length) >>> 32
        : tag(
            seed,
            word(utf8, from, length, 0),
            word(utf8, from, length, 1),
            lastWord(utf8, from, length));
  }

  static long tag(long seed, long first, long second, long third) {
    return KeyHash.of(seed, first, second, third) >>> 32;
  }

  /** Starts the cache misses of a search. */
  long touch(long tag) {
    return slot(home(tag)) + slot(next(home(tag)));
  }

  /** Returns the id of a short key in a wide table, or -1. */
  int get(long tag, long first, long second, long third) {
    for (long position = home(tag); ; position = next(position)) {
      long at = at(position);
      long slot = Memory.getLong(at);
      VarHandle.acquireFence();
      if (slot == 0
          || ((Memory.getLong(at + 8) ^ first)
                  | (Memory.getLong(at + 16) ^ second)
                  | (Memory.getLong(at + 24) ^ third))
              == 0) {
        return id(slot);
      }
    }
  }

  void put(long position, long tag, int id, byte[] utf8, int from, int length) {
    put(
        position,
        tag,
        id,
        word(utf8, from, length, 0),
        word(utf8, from, length, 1),
        length <= SHORT ? lastWord(utf8, from, length) : 0);
  }

  void put(long position, long tag, int id, long integer) {
    put(position, tag, id, integer, 0, INTEGER);
  }

  /** Fills a slot, or gives it a new id. Whoever sees the id also sees its key. */
  private void put(long position, long tag, int id, long first, long second, long third) {
    used += slot(position) == 0 ? 1 : 0;
    if (isWide()) {
      Memory.putLong(at(position) + 8, first);
      Memory.putLong(at(position) + 16, second);
      Memory.putLong(at(position) + 24, third);
    }
    VarHandle.storeStoreFence();
    Memory.putLong(at(position), tag << 32 | (id + 1L));
  }

  /** Tells whether {@code more} slots can be filled before the table gets slow. */
  boolean hasRoom(long more) {
    return 10 * (used + more) <= 7 * slots();
  }

  /** Returns a copy that has room for {@code more}. */
  SlotTable grown(long more) {
    SlotTable larger =
        new SlotTable(Long.SIZE - Long.numberOfLeadingZeros((used + more) * 10 / 7 + 1), allowance);
    for (long from = 0; from <= mask; from++) {
      long slot = slot(from);
      if (slot != 0) {
        long to = larger.home(tag(slot));
        while (larger.slot(to) != 0) {
          to = larger.next(to);
        }
        for (int done = 0; done < 1 << larger.shift; done += Long.BYTES) {
          Memory.putLong(larger.at(to) + done, Memory.getLong(at(from) + done));
        }
      }
    }
    larger.used = used;
    return larger;
  }

  void swapOut(Swap swap) {
    swap.take(block, block.size());
  }

  @Override
  public void close() {
    block.close();
  }

  private long at(long position) {
    return address + (position << shift);
  }

  private static long word(byte[] utf8, int from, int length, int number) {
    return KeyHash.word(
        utf8, from + number * Long.BYTES, Math.min(Long.BYTES, length - number * Long.BYTES));
  }

  private static long lastWord(byte[] utf8, int from, int length) {
    return word(utf8, from, length, 2) | (length + 1L) << 56;
  }
}
