package dev.varve.keys;

import dev.varve.platform.memory.Memory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Hashes and compares keys, eight bytes at a time. The hash is part of the key index's format. */
final class KeyHash {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  private KeyHash() {}

  static long of(long seed, long integer) {
    return fold(fold(seed ^ integer) + seed);
  }

  static long of(long seed, byte[] text, int from, int length) {
    long hash = ~seed + length * ODD;
    int done = 0;
    for (; length - done > Long.BYTES; done += Long.BYTES) {
      hash = fold(hash ^ (long) LONGS.get(text, from + done));
    }
    return of(hash, word(text, from + done, length - done));
  }

  /** Hashes three words. No file has this hash. */
  static long of(long seed, long first, long second, long third) {
    return fold(fold(fold(seed ^ first) + third) ^ fold((seed + ODD) ^ second));
  }

  /** Compares text with native memory that may be read up to seven bytes past its end. */
  static boolean same(long address, byte[] text, int from, int length) {
    int done = 0;
    for (; length - done > Long.BYTES; done += Long.BYTES) {
      if (Memory.getLong(address + done) != (long) LONGS.get(text, from + done)) {
        return false;
      }
    }
    int rest = length - done;
    return (Memory.getLong(address + done) & lowBytes(rest)) == word(text, from + done, rest);
  }

  /** Returns up to eight bytes as a number. */
  static long word(byte[] text, int from, int length) {
    if (length <= 0) {
      return 0;
    } else if (text.length - from >= Long.BYTES) {
      return (long) LONGS.get(text, from) & lowBytes(length);
    }
    long word = 0;
    for (int i = 0; i < length; i++) {
      word |= Byte.toUnsignedLong(text[from + i]) << (Byte.SIZE * i);
    }
    return word;
  }

  private static long lowBytes(int count) {
    return -1L >>> (Long.SIZE - Byte.SIZE * count);
  }

  private static long fold(long value) {
    return (value * ODD) ^ Math.multiplyHigh(value, ODD);
  }
}
