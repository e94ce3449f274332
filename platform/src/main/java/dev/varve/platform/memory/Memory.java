package dev.varve.platform.memory;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.varve.platform.RefCount;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.agrona.UnsafeApi;

/**
 * Native memory by address, little-endian and unaligned.
 *
 * <p>All access goes through one constant segment, which lets the compiler drop its checks. The
 * price is that nothing here notices freed memory: whoever hands out an address keeps it valid with
 * a {@link RefCount}, and stored bytes pass their checksum before they become an address.
 */
public final class Memory {
  /** The unit of checksums, of direct I/O and of writes to files. */
  public static final int PAGE = 4096;

  private static final int CACHE_LINE = 64;

  /**
   * Whether the launcher has let Agrona reach memory. That is one call where a segment takes seven,
   * so a loop is quick before it is optimised, and is optimised sooner.
   */
  static final boolean DIRECT =
      ByteOrder.nativeOrder() == LITTLE_ENDIAN
          && Object.class.getModule().isExported("jdk.internal.misc", UnsafeApi.class.getModule());

  private static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);
  private static final ValueLayout.OfChar CHAR =
      ValueLayout.JAVA_CHAR_UNALIGNED.withOrder(LITTLE_ENDIAN);
  private static final ValueLayout.OfInt INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN);
  private static final ValueLayout.OfLong LONG =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN);

  /**
   * Changes no address, but proves to the compiler that it is within the segment, so that no check
   * is left.
   */
  private static final long MASK = (1L << 62) - 1;

  // An access through a handle is seven calls deep, and one through the segment's own methods more.
  private static final VarHandle INT_HANDLE = INT.varHandle();
  private static final VarHandle LONG_HANDLE = LONG.varHandle();

  private Memory() {}

  public static byte getByte(long address) {
    return DIRECT ? UnsafeApi.getByte(address) : ALL.get(ValueLayout.JAVA_BYTE, address);
  }

  public static void putByte(long address, byte value) {
    if (DIRECT) {
      UnsafeApi.putByte(address, value);
    } else {
      ALL.set(ValueLayout.JAVA_BYTE, address, value);
    }
  }

  public static char getChar(long address) {
    return DIRECT ? UnsafeApi.getChar(address) : ALL.get(CHAR, address);
  }

  public static void putChar(long address, char value) {
    if (DIRECT) {
      UnsafeApi.putChar(address, value);
    } else {
      ALL.set(CHAR, address, value);
    }
  }

  public static int getInt(long address) {
    return DIRECT ? UnsafeApi.getInt(address) : (int) INT_HANDLE.get(ALL, address & MASK);
  }

  public static void putInt(long address, int value) {
    if (DIRECT) {
      UnsafeApi.putInt(address, value);
    } else {
      INT_HANDLE.set(ALL, address & MASK, value);
    }
  }

  public static long getLong(long address) {
    return DIRECT ? UnsafeApi.getLong(address) : (long) LONG_HANDLE.get(ALL, address & MASK);
  }

  public static void putLong(long address, long value) {
    if (DIRECT) {
      UnsafeApi.putLong(address, value);
    } else {
      LONG_HANDLE.set(ALL, address & MASK, value);
    }
  }

  public static float getFloat(long address) {
    return DIRECT
        ? UnsafeApi.getFloat(address)
        : Float.intBitsToFloat((int) INT_HANDLE.get(ALL, address & MASK));
  }

  public static void putFloat(long address, float value) {
    if (DIRECT) {
      UnsafeApi.putFloat(address, value);
    } else {
      INT_HANDLE.set(ALL, address & MASK, Float.floatToRawIntBits(value));
    }
  }

  public static double getDouble(long address) {
    return DIRECT
        ? UnsafeApi.getDouble(address)
        : Double.longBitsToDouble((long) LONG_HANDLE.get(ALL, address & MASK));
  }

  public static void putDouble(long address, double value) {
    if (DIRECT) {
      UnsafeApi.putDouble(address, value);
    } else {
      LONG_HANDLE.set(ALL, address & MASK, Double.doubleToRawLongBits(value));
    }
  }

  /** Reads an element of an array. */
  public static int intAt(long array, int index) {
    return getInt(array + 4L * index);
  }

  /** Writes an element of an array. */
  public static void putIntAt(long array, int index, int value) {
    putInt(array + 4L * index, value);
  }

  /** Reads an element of an array. */
  public static double doubleAt(long array, int index) {
    return getDouble(array + 8L * index);
  }

  public static void copy(long from, long to, long bytes) {
    if (DIRECT) {
      UnsafeApi.copyMemory(from, to, bytes);
    } else {
      MemorySegment.copy(ALL, from, ALL, to, bytes);
    }
  }

  public static void read(long from, byte[] to, int index, int count) {
    MemorySegment.copy(ALL, ValueLayout.JAVA_BYTE, from, to, index, count);
  }

  public static void read(long from, int[] to, int index, int count) {
    MemorySegment.copy(ALL, INT, from, to, index, count);
  }

  public static void read(long from, long[] to, int index, int count) {
    MemorySegment.copy(ALL, LONG, from, to, index, count);
  }

  public static void write(long[] from, int index, long to, int count) {
    MemorySegment.copy(from, index, ALL, LONG, to, count);
  }

  public static void write(byte[] from, int index, long to, int count) {
    MemorySegment.copy(from, index, ALL, ValueLayout.JAVA_BYTE, to, count);
  }

  public static void write(int[] from, int index, long to, int count) {
    MemorySegment.copy(from, index, ALL, INT, to, count);
  }

  public static void zero(long address, long bytes) {
    segment(address, bytes).fill((byte) 0);
  }

  /**
   * Reads a byte of each cache line of a range. The misses overlap, which those of the random
   * accesses that follow would not. The caller stores the result somewhere, or the compiler drops
   * the loads.
   */
  public static int warm(long address, int bytes) {
    int sum = 0;
    for (int done = 0; done < bytes; done += CACHE_LINE) {
      sum += getByte(address + done);
    }
    return sum;
  }

  /** Returns the CRC32C of a range of at most 2 GiB. */
  public static int checksum(long address, int bytes) {
    CRC32C crc = new CRC32C();
    crc.update(buffer(address, bytes));
    return (int) crc.getValue();
  }

  public static MemorySegment segment(long address, long bytes) {
    return ALL.asSlice(address, bytes);
  }

  public static ByteBuffer buffer(long address, int bytes) {
    return segment(address, bytes).asByteBuffer().order(LITTLE_ENDIAN);
  }

  /** Rounds {@code value} up to a multiple of {@code unit}, a power of two. */
  public static long align(long value, long unit) {
    return (value + unit - 1) & -unit;
  }
}
