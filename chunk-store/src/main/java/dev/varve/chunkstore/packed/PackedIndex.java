package dev.varve.chunkstore.packed;

import dev.varve.platform.memory.Memory;

/**
 * Where the compressed lists of a direction are. They lie in the order of their vertices, and the
 * 64 of a <em>group</em> are in one stripe. So a list starts where the one before it ends.
 *
 * <pre>
 * group       | stripe | offset in it | neighbours before it there | 0 | 64 ends |    4 bytes each
 * end         | bytes, from the group's start | neighbours, likewise |                2 bytes each
 * </pre>
 *
 * A group that is too large for that is <em>wide</em>. It has its number in place of the 0, and all
 * ones for its ends. Its 65 bounds are in a second table, as two numbers of 8 bytes each.
 *
 * @param groups the address of the first table
 * @param wide the address of the second
 */
public record PackedIndex(long groups, long wide) {
  public static final int GROUP = 64;
  public static final int GROUP_BYTES = (4 + GROUP) * Integer.BYTES;
  public static final int WIDE_BYTES = (1 + GROUP) * 2 * Long.BYTES;

  private static final int OFFSET_AT = 4;
  private static final int RECORDS_AT = 8;
  private static final int BOUNDS_AT = 12;
  private static final int LIMIT = 0xffff;

  /** Returns the size of the first table. */
  public static long bytes(int vertices) {
    return (long) Math.ceilDiv(vertices, GROUP) * GROUP_BYTES;
  }

  /** Returns where in the first table a vertex's group is. */
  public static long groupAt(int vertex) {
    return (long) (vertex >>> 6) * GROUP_BYTES;
  }

  /** Tells whether a group with so many bytes and neighbours is wide. */
  public static boolean isWide(long bytes, long records) {
    return bytes >= LIMIT || records >= LIMIT;
  }

  public int stripe(int vertex) {
    return Memory.getInt(groups + groupAt(vertex));
  }

  public int degree(int vertex) {
    long bounds = bounds(vertex);
    return bounds >> 48 == -1 ? (int) (wide(vertex, 3) - wide(vertex, 1)) : narrowDegree(bounds);
  }

  /** Returns where a list starts in its stripe. */
  public long start(int vertex) {
    long bounds = bounds(vertex);
    return groupOffset(vertex) + (bounds >> 48 == -1 ? wide(vertex, 0) : narrowStart(bounds));
  }

  public long end(int vertex) {
    long bounds = bounds(vertex);
    return groupOffset(vertex) + (bounds >> 48 == -1 ? wide(vertex, 2) : bounds >>> 32 & LIMIT);
  }

  /** Returns how many neighbours come before a list in its stripe. */
  public long firstRecord(int vertex) {
    long bounds = bounds(vertex);
    return Memory.getInt(groups + groupAt(vertex) + RECORDS_AT)
        + (bounds >> 48 == -1 ? wide(vertex, 1) : bounds >>> 16 & LIMIT);
  }

  /** Returns where a vertex's group starts in its stripe. */
  public int groupOffset(int vertex) {
    return Memory.getInt(groups + groupAt(vertex) + OFFSET_AT);
  }

  /**
   * Returns where a long has the start and the end of a list, for {@link #narrowStart} and {@link
   * #narrowDegree}. The next list's is 4 bytes on.
   */
  public long boundsAt(int vertex) {
    return groups + groupAt(vertex) + BOUNDS_AT + (vertex & GROUP - 1) * 4L;
  }

  /** Returns where a list starts in its group, which is not wide. */
  public static int narrowStart(long bounds) {
    return (int) bounds & LIMIT;
  }

  public static int narrowDegree(long bounds) {
    return (int) (bounds >>> 48) - ((int) bounds >>> 16);
  }

  /**
   * Writes the group of a vertex.
   *
   * @param bounds the bytes and the neighbours in the stripe before each of its lists, and after
   *     the last
   * @param wideNumber its place in the second table, or -1 unless it is wide
   */
  public void write(int vertex, int stripe, long[] bounds, int wideNumber) {
    long group = groups + groupAt(vertex);
    Memory.putInt(group, stripe);
    Memory.putInt(group + OFFSET_AT, Math.toIntExact(bounds[0]));
    Memory.putInt(group + RECORDS_AT, Math.toIntExact(bounds[1]));
    for (int i = 0; i <= GROUP; i++) {
      long bytes = bounds[2 * i] - bounds[0];
      long records = bounds[2 * i + 1] - bounds[1];
      Memory.putInt(
          group + BOUNDS_AT + 4L * i,
          wideNumber < 0 ? (int) (records << 16 | bytes) : i == 0 ? wideNumber : -1);
      if (wideNumber >= 0) {
        long bound = wide + (long) wideNumber * WIDE_BYTES + 2L * Long.BYTES * i;
        Memory.putLong(bound, bytes);
        Memory.putLong(bound + Long.BYTES, records);
      }
    }
  }

  private long bounds(int vertex) {
    return Memory.getLong(boundsAt(vertex));
  }

  private long wide(int vertex, int field) {
    long number = Memory.getInt(groups + groupAt(vertex) + BOUNDS_AT);
    return Memory.getLong(
        wide + number * WIDE_BYTES + (2L * (vertex & GROUP - 1) + field) * Long.BYTES);
  }
}
