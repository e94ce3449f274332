package dev.varve.formats.read.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Looks at eight bytes of text at once. A mask has the top bit set in the first byte that matches;
 * its later bytes mean nothing.
 */
public final class Words {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;

  private Words() {}

  public static long at(byte[] text, int offset) {
    return (long) LONGS.get(text, offset);
  }

  /** Returns {@code count} bytes, fewer than eight, with zeros above them. */
  public static long first(byte[] text, int offset, int count) {
    if (offset + Long.BYTES <= text.length) {
      return at(text, offset) & ((1L << (8 * count)) - 1);
    }
    long word = 0;
    for (int i = 0; i < count; i++) {
      word |= (text[offset + i] & 0xffL) << (8 * i);
    }
    return word;
  }

  public static long equalTo(long word, int ascii) {
    return below(word ^ (ONES * ascii), 1);
  }

  public static long below(long word, int ascii) {
    return (word - ONES * ascii) & ~word & TOPS;
  }

  public static long notAscii(long word) {
    return word & TOPS;
  }

  public static long aboveNine(long values) {
    return ((values + ONES * (0x80 - 10)) | values) & TOPS;
  }

  /** Returns the index of the first byte that matches, or 8. */
  public static int index(long mask) {
    return Long.numberOfTrailingZeros(mask) >>> 3;
  }

  /**
   * Returns the number that the first one to eight bytes spell, or -1 if they are not all digits.
   */
  static long natural(long word, int count) {
    long ones = (word ^ (ONES * '0')) << (64 - 8 * count);
    long hundreds = (ones * 10 + (ones >>> 8)) & 0x00ff00ff00ff00ffL;
    long myriads = (hundreds * 100 + (hundreds >>> 16)) & 0x0000ffff0000ffffL;
    return aboveNine(ones) != 0 ? -1 : (myriads * 10_000 + (myriads >>> 32)) & 0xffffffffL;
  }
}
