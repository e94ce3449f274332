package dev.varve.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** UTF-8 on its way to a stream. */
final class TextBuffer {
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long NINE_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030_3030_3030_3030L;

  private final OutputStream out;
  private final byte[] bytes = new byte[1 << 16];
  private int length;

  TextBuffer(OutputStream out) {
    this.out = out;
  }

  void ascii(char c) {
    makeRoom(1);
    bytes[length++] = (byte) c;
  }

  void string(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    for (int from = 0, count; from < utf8.length; from += count) {
      makeRoom(1);
      count = Math.min(utf8.length - from, bytes.length - length);
      System.arraycopy(utf8, from, bytes, length, count);
      length += count;
    }
  }

  /**
   * Writes a short text of ASCII that has no space, comma, quote or the like, and tells whether it
   * is one.
   */
  boolean tryPlain(String text) {
    int size = text.length();
    makeRoom(Math.min(size, bytes.length));
    int odd = bytes.length - size;
    for (int i = 0; i < Math.min(size, bytes.length); i++) {
      char c = text.charAt(i);
      odd |= (c - '-') | (0x7f - c);
      bytes[length + i] = (byte) c;
    }
    length += odd < 0 ? 0 : size;
    return odd >= 0;
  }

  void integer(long value) {
    if (value < 0) {
      string(Long.toString(value));
    } else if (value >= NINE_DIGITS) {
      integer(value / NINE_DIGITS);
      put(digits(value % NINE_DIGITS), 0);
    } else {
      long digits = digits(value);
      put(digits, Math.min(Long.BYTES - 1, Long.numberOfTrailingZeros(digits) / Byte.SIZE));
    }
  }

  /** Writes a character, and then a number in so many digits, up to eight. */
  void padded(char before, long value, int width) {
    ascii(before);
    put(digits(value), Long.BYTES - width);
  }

  /** Returns eight digits, the first in the lowest byte. Each step halves all groups at once. */
  private static long digits(long value) {
    long fours = value / 10_000 | (value % 10_000) << 32;
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | (fours - 100 * hundreds) << 16;
    long tens = ((twos * 103) >>> 10) & 0xf_000f_000f_000fL;
    return tens | (twos - 10 * tens) << 8;
  }

  private void put(long digits, int skipped) {
    makeRoom(Long.BYTES);
    EIGHT_BYTES.set(bytes, length, (digits | ZEROS) >>> (skipped * Byte.SIZE));
    length += Long.BYTES - skipped;
  }

  private void makeRoom(int wanted) {
    if (length > bytes.length - wanted) {
      flush();
    }
  }

  void flush() {
    try {
      out.write(bytes, 0, length);
      out.flush();
      length = 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
