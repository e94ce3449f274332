package dev.varve.chunkstore;

import dev.varve.platform.memory.Memory;

/**
 * The twelve bytes that an index has for a list.
 *
 * <pre>
 * 0 degree   4 neighbour   8 neighbour        a list of one or two
 * 0 degree   4 stripe      8 offset in it     a longer one
 * </pre>
 *
 * While a run is being built, the last eight bytes say where the list is staged.
 */
public final class IndexEntry {
  public static final int BYTES = 12;

  /** The longest list that fits inside an entry. */
  public static final int INLINE = 2;

  /** Where in the entry of a longer list its stripe is, and its offset. */
  public static final int STRIPE_AT = 4;

  public static final int OFFSET_AT = 8;

  /** In a weighted run each entry has this much in a column for the weights of such a list. */
  public static final int INLINE_WEIGHT_BYTES = INLINE * Double.BYTES;

  private IndexEntry() {}

  public static long at(long index, int entry) {
    return index + (long) entry * BYTES;
  }

  public static int degree(long entry) {
    return Memory.getInt(entry);
  }

  /** Returns the address of the neighbours inside an entry. */
  public static long inline(long entry) {
    return entry + 4;
  }

  public static int stripe(long entry) {
    return Memory.getInt(entry + STRIPE_AT);
  }

  public static int offset(long entry) {
    return Memory.getInt(entry + OFFSET_AT);
  }

  public static long staged(long entry) {
    return Memory.getLong(entry + 4);
  }

  public static void stage(long entry, int degree, long staged) {
    Memory.putInt(entry, degree);
    Memory.putLong(entry + 4, staged);
  }

  public static void embed(long entry, int first, int second) {
    Memory.putInt(entry + 4, first);
    Memory.putInt(entry + 8, second);
  }

  public static void locate(long entry, int stripe, int offset) {
    Memory.putInt(entry + STRIPE_AT, stripe);
    Memory.putInt(entry + OFFSET_AT, offset);
  }
}
