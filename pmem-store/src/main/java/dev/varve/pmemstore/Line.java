package dev.varve.pmemstore;

import dev.varve.platform.Medium;
import dev.varve.platform.memory.Memory;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * An XPLine: fragments of lists of one shard.
 *
 * <pre>
 * line:      0 checksum of the rest   4 shard (16 bits)   6 bytes in use (16 bits)   8 fragments
 * fragment:  0 vertex in the shard (26 bits) above words (6 bits)   4 previous fragment   8 records
 * </pre>
 *
 * A fragment is named by its offset in the arena, in words; 0 is none. The checksum includes the
 * generation and the offset, so what an earlier generation left in a recycled extent never passes.
 */
final class Line {
  static final int BYTES = Medium.XPLINE;
  static final int HEADER_BYTES = 8;
  static final int FRAGMENT_HEADER_BYTES = 8;

  /** The shard of an empty line that only pads. */
  static final int PADDING = 0xffff;

  /** How far a 32-bit count of words reaches. */
  static final long MAX_ARENA_BYTES = 16L << 30;

  private static final int WORD_BITS = 6;
  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  private Line() {}

  static void describe(long line, int shard, int usedBytes) {
    Memory.putInt(line + 4, usedBytes << 16 | shard);
  }

  static int shard(long line) {
    return Memory.getInt(line + 4) & 0xffff;
  }

  static long firstFragment(long line) {
    return line + HEADER_BYTES;
  }

  /** Returns the address after the last fragment. */
  static long end(long line) {
    return line + (Memory.getInt(line + 4) >>> 16);
  }

  /** Seals lines that go to an offset one after the other. */
  static void seal(long lines, int count, long generation, long offset) {
    CRC32C crc = new CRC32C();
    ByteBuffer all = Memory.buffer(lines, count * BYTES);
    for (int at = 0; at < count * BYTES; at += BYTES) {
      crc.reset();
      crc.update(all.limit(at + BYTES).position(at + 4));
      Memory.putInt(lines + at, (int) crc.getValue() ^ salt(generation, offset + at));
    }
  }

  static boolean isSealed(long line, long generation, long offset) {
    return Memory.getInt(line) == (Memory.checksum(line + 4, BYTES - 4) ^ salt(generation, offset));
  }

  static void startFragment(long fragment, int local, int words) {
    Memory.putInt(fragment, local << WORD_BITS | words);
  }

  static int local(long fragment) {
    return Memory.getInt(fragment) >>> WORD_BITS;
  }

  static int words(long fragment) {
    return Memory.getInt(fragment) & ((1 << WORD_BITS) - 1);
  }

  static int previous(long fragment) {
    return Memory.getInt(fragment + 4);
  }

  static void link(long fragment, int previous) {
    Memory.putInt(fragment + 4, previous);
  }

  static long records(long fragment) {
    return fragment + FRAGMENT_HEADER_BYTES;
  }

  static long next(long fragment) {
    return records(fragment) + (long) words(fragment) * Integer.BYTES;
  }

  /** Returns the name of the fragment at {@code offset}. */
  static int name(long offset) {
    return (int) (offset >>> 2);
  }

  static long offset(int name) {
    return Integer.toUnsignedLong(name) << 2;
  }

  private static int salt(long generation, long offset) {
    return (int) (((generation + offset) * ODD) >>> 32);
  }
}
