package dev.varve.platform.memory;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/**
 * {@link Memory} for the innermost loops, with two differences that the compiler cares about. An
 * address is masked, which proves it to be within the segment, so that no check is left. And the
 * handles are used with no methods between: an access is seven calls deep as it is, and nothing
 * deeper than fifteen is inlined.
 */
public final class Raw {
  /** Changes no address. */
  public static final long MASK = (1L << 62) - 1;

  public static final MemorySegment ALL = Memory.segment(0, Long.MAX_VALUE);
  public static final VarHandle INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN).varHandle();
  public static final VarHandle LONG =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN).varHandle();
  public static final VarHandle FLOAT =
      ValueLayout.JAVA_FLOAT_UNALIGNED.withOrder(LITTLE_ENDIAN).varHandle();
  public static final VarHandle DOUBLE =
      ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(LITTLE_ENDIAN).varHandle();

  private Raw() {}

  public static int intAt(long address) {
    return (int) INT.get(ALL, address & MASK);
  }

  /** Reads an element of an array. */
  public static int intAt(long array, int index) {
    return (int) INT.get(ALL, (array & MASK) + 4 * Integer.toUnsignedLong(index));
  }

  /** Reads an element of an array. */
  public static double doubleAt(long array, int index) {
    return (double) DOUBLE.get(ALL, (array & MASK) + 8 * Integer.toUnsignedLong(index));
  }

  /** Reads an element of an array. */
  public static float floatAt(long array, int index) {
    return (float) FLOAT.get(ALL, (array & MASK) + 4 * Integer.toUnsignedLong(index));
  }

  /** Reads at so many bytes after an address. */
  public static long longAt(long address, int bytes) {
    return (long) LONG.get(ALL, (address & MASK) + Integer.toUnsignedLong(bytes));
  }

  public static long longAt(long address) {
    return (long) LONG.get(ALL, address & MASK);
  }

  /** Writes an element of an array. */
  public static void putInt(long array, int index, int value) {
    INT.set(ALL, (array & MASK) + 4 * Integer.toUnsignedLong(index), value);
  }

  public static void putInt(long address, int value) {
    INT.set(ALL, address & MASK, value);
  }

  public static double doubleAt(long address) {
    return (double) DOUBLE.get(ALL, address & MASK);
  }
}
