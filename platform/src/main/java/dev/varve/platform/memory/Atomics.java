package dev.varve.platform.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.agrona.UnsafeApi;

/** Atomic and ordered access to aligned native memory, under the rules of {@link Memory}. */
public final class Atomics {
  private static final MemorySegment ALL = Memory.segment(0, Long.MAX_VALUE);
  private static final VarHandle INT =
      ValueLayout.JAVA_INT.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle();
  private static final VarHandle LONG =
      ValueLayout.JAVA_LONG.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle();

  private Atomics() {}

  public static boolean compareAndSetInt(long address, int expected, int value) {
    return Memory.DIRECT
        ? UnsafeApi.compareAndSetInt(null, address, expected, value)
        : INT.compareAndSet(ALL, address, expected, value);
  }

  public static void addLong(long address, long amount) {
    var _ =
        Memory.DIRECT
            ? UnsafeApi.getAndAddLong(null, address, amount)
            : (long) LONG.getAndAdd(ALL, address, amount);
  }

  public static int getIntAcquire(long address) {
    return (int) INT.getAcquire(ALL, address);
  }

  public static void putIntRelease(long address, int value) {
    INT.setRelease(ALL, address, value);
  }
}
