package dev.varve.chunkstore.packed;

import dev.varve.platform.memory.Memory;
import java.util.function.LongUnaryOperator;

/**
 * A rising list of neighbours, compressed. A <em>gap</em> is how many numbers lie between two
 * neighbours. A <em>block</em> is up to 16 gaps in as many bits as the largest needs, its width.
 *
 * <pre>
 * list      | where each segment but the first starts, 4 bytes each | segment | segment | ...
 * segment   | head | first neighbour, 1 to 4 bytes | block | width | block | width | ...
 * head      | bits 0-4: the first block's width | 5-6: bytes of the first neighbour, less 1
 *           | 7: set if the list's own vertex is added to the first neighbour
 * </pre>
 *
 * A segment is read without any other. Reading may touch {@link #SLACK} bytes after a list.
 */
public final class Gaps {
  public static final int BLOCK = 16;

  /** The neighbours in each segment but the last. */
  public static final int SEGMENT = 1 + 16 * BLOCK;

  public static final int SLACK = Long.BYTES;

  /** Two gaps of this width are in one long, wherever in a byte they start. */
  public static final int WIDEST_PAIR = 28;

  private static final int WIDTH_BITS = 5;
  private static final int RELATIVE = 0x80;

  private Gaps() {}

  /** Returns the room that {@link #write} needs. */
  public static long mostBytes(long degree) {
    return degree * Integer.BYTES + degree / 8 + 2 * SLACK;
  }

  /** Returns the bytes before a list's first segment. */
  public static int tableBytes(int degree) {
    return degree <= SEGMENT ? 0 : (degree - 1) / SEGMENT * Integer.BYTES;
  }

  /** Returns where the start of a segment, which is not the first, stands in its list. */
  public static int tableEntry(int segment) {
    return (segment - 1) * Integer.BYTES;
  }

  /** Returns the first neighbour of the segment whose first eight bytes are {@code head}. */
  public static int first(long head, int vertex) {
    int unused = 56 - (((int) head >>> WIDTH_BITS & 3) << 3);
    return (int) (head >>> Byte.SIZE << unused >> unused) + (vertex & (byte) head >> 7);
  }

  /** Returns how far a segment's first block is from its start. */
  public static int headBytes(long head) {
    return 2 + ((int) head >>> WIDTH_BITS & 3);
  }

  /** Returns the width in a head, or in the bytes between two blocks. */
  public static int width(long bytes) {
    return (int) bytes & (1 << WIDTH_BITS) - 1;
  }

  /** Returns at least 57 bits, from that one of a block on. */
  public static long bits(long block, int bit) {
    return Memory.getLong(block + (bit >>> 3)) >>> (bit & 7);
  }

  /**
   * Writes {@code count} neighbours, from the start of a segment on, as ints to {@code out}.
   * Returns where the next segment starts, if the last one was full.
   */
  public static long read(long segment, int vertex, int count, long out) {
    long at = segment;
    for (long done = 0; done < count; done += SEGMENT) {
      at =
          readSegment(
              at, vertex, (int) Math.min(SEGMENT, count - done), out + done * Integer.BYTES);
    }
    return at;
  }

  /** Returns the place of a neighbour among so many in one segment, or -1. */
  public static int find(long segment, int vertex, int count, int neighbor) {
    GapCursor cursor = new GapCursor();
    cursor.open(segment, vertex, count);
    for (int place = 0; place < count; place++) {
      int found = cursor.next();
      if (found >= neighbor) {
        return found == neighbor ? place : -1;
      }
    }
    return -1;
  }

  /**
   * Returns the place of a neighbour in a list, or -1. It reads one segment, and the heads of a
   * few.
   */
  public static int find(LongUnaryOperator segments, int vertex, int degree, int neighbor) {
    if (degree == 0) {
      return -1;
    }
    int low = 0;
    for (int high = (degree - 1) / SEGMENT; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (first(Memory.getLong(segments.applyAsLong((long) middle * SEGMENT)), vertex)
          <= neighbor) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    int before = low * SEGMENT;
    int place =
        find(segments.applyAsLong(before), vertex, Math.min(SEGMENT, degree - before), neighbor);
    return place < 0 ? -1 : before + place;
  }

  /** Compresses the ints at {@code neighbors}, and returns the end of the list. */
  public static long write(long neighbors, int vertex, int degree, long list) {
    long at = list + tableBytes(degree);
    for (long done = 0; done < degree; done += SEGMENT) {
      if (done > 0) {
        Memory.putInt(list + tableEntry((int) (done / SEGMENT)), Math.toIntExact(at - list));
      }
      at =
          writeSegment(
              neighbors + done * Integer.BYTES, vertex, (int) Math.min(SEGMENT, degree - done), at);
    }
    return at;
  }

  /** Returns where the next segment starts, if this one is full. */
  private static long readSegment(long segment, int vertex, int count, long out) {
    long head = Memory.getLong(segment);
    int value = first(head, vertex);
    int width = width(head);
    long block = segment + headBytes(head);
    Memory.putInt(out, value);
    long to = out + Integer.BYTES;
    for (int left = count - 1; left > 0; left -= BLOCK, to += BLOCK * Integer.BYTES) {
      value =
          left >= BLOCK && width <= WIDEST_PAIR
              ? readPairs(block, width, value, to)
              : readSingly(block, width, value, Math.min(BLOCK, left), to);
      if (left < BLOCK) {
        break;
      }
      block += width * BLOCK / Byte.SIZE + 1;
      width = width(Memory.getInt(block - 1));
    }
    return block - 1;
  }

  private static int readPairs(long block, int width, int before, long out) {
    int mask = (1 << width) - 1;
    int value = before;
    for (int i = 0, bit = 0; i < BLOCK; i += 2, bit += 2 * width) {
      long bits = bits(block, bit);
      int even = value + 1 + ((int) bits & mask);
      value = even + 1 + ((int) (bits >>> width) & mask);
      Memory.putIntAt(out, i, even);
      Memory.putIntAt(out, i + 1, value);
    }
    return value;
  }

  private static int readSingly(long block, int width, int before, int count, long out) {
    int mask = (1 << width) - 1;
    int value = before;
    int bit = 0;
    for (long to = out, end = out + 4L * count; to != end; to += Integer.BYTES, bit += width) {
      value += 1 + ((int) bits(block, bit) & mask);
      Memory.putInt(to, value);
    }
    return value;
  }

  private static long writeSegment(long neighbors, int vertex, int count, long segment) {
    int first = Memory.getInt(neighbors);
    boolean relative = signedBytes(first - vertex) < signedBytes(first);
    int stored = relative ? first - vertex : first;
    int head = (relative ? RELATIVE : 0) | (signedBytes(stored) - 1) << WIDTH_BITS;
    Memory.putByte(segment, (byte) (head | widthFrom(neighbors, 1, count)));
    Memory.putInt(segment + 1, stored);
    long at = segment + 1 + signedBytes(stored);
    for (int from = 1; from < count; from += BLOCK) {
      int width = widthFrom(neighbors, from, count);
      if (from > 1) {
        Memory.putByte(at++, (byte) width);
      }
      at = writeBlock(neighbors, from, Math.min(count, from + BLOCK), width, at);
    }
    return at;
  }

  private static long writeBlock(long neighbors, int from, int to, int width, long block) {
    long at = block;
    long pending = 0;
    int bits = 0;
    for (int place = from; place < to; place++) {
      pending |= (long) gap(neighbors, place) << bits;
      bits += width;
      Memory.putLong(at, pending);
      at += bits >>> 3;
      pending >>>= bits & ~7;
      bits &= 7;
    }
    return at + ((bits + 7) >>> 3);
  }

  private static int widthFrom(long neighbors, int from, int count) {
    int all = 0;
    for (int place = from; place < Math.min(count, from + BLOCK); place++) {
      all |= gap(neighbors, place);
    }
    return Integer.SIZE - Integer.numberOfLeadingZeros(all);
  }

  private static int gap(long neighbors, int place) {
    return Memory.intAt(neighbors, place) - Memory.intAt(neighbors, place - 1) - 1;
  }

  private static int signedBytes(int number) {
    return (Integer.SIZE - Integer.numberOfLeadingZeros(number ^ number >> 31)) / Byte.SIZE + 1;
  }
}
