package dev.varve.keys;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Swap;
import java.lang.invoke.VarHandle;

/**
 * An off-heap hash table of fixed size that probes linearly. A slot is a tag, 32 bits of the key's
 * hash, above an id plus one; or 0 if free. The tag's top bits are its home, so growing walks both
 * tables in order.
 */
final class SlotTable implements AutoCloseable {
  private final Block block;
  private final long address;
  private final int bits;
  private final long mask;
  private long used;

  SlotTable(int bits) {
    this.bits = bits;
    mask = (1L << bits) - 1;
    block = Block.allocate((long) Long.BYTES << bits);
    address = block.address();
  }

  static long tag(long slot) {
    return slot >>> 32;
  }

  /** Returns the id in a slot, or -1 if it is free. */
  static int id(long slot) {
    return (int) slot - 1;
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
    return Memory.getLong(address + position * Long.BYTES);
  }

  /** Fills a slot, or gives it a new id. Whoever sees the id also sees its key. */
  void put(long position, long tag, int id) {
    used += slot(position) == 0 ? 1 : 0;
    VarHandle.storeStoreFence();
    Memory.putLong(address + position * Long.BYTES, tag << 32 | (id + 1L));
  }

  /** Tells whether {@code more} slots can be filled before the table gets slow. */
  boolean hasRoom(long more) {
    return 10 * (used + more) <= 7 * slots();
  }

  /** Returns a copy that has room for {@code more}. */
  SlotTable grown(long more) {
    SlotTable larger =
        new SlotTable(Long.SIZE - Long.numberOfLeadingZeros((used + more) * 10 / 7 + 1));
    for (long from = 0; from <= mask; from++) {
      long slot = slot(from);
      if (slot != 0) {
        long to = larger.home(tag(slot));
        while (larger.slot(to) != 0) {
          to = larger.next(to);
        }
        Memory.putLong(larger.address + to * Long.BYTES, slot);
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
}
