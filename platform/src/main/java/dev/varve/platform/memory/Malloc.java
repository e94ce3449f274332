package dev.varve.platform.memory;

import dev.varve.core.VarveException;
import dev.varve.platform.linux.Native;
import java.lang.foreign.Linker;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;

/**
 * Small blocks from the C library. Java's way to memory that any thread may free is a shared arena,
 * and closing one stops every thread. Load this class only where {@link Native#AVAILABLE}.
 */
final class Malloc {
  private static final SymbolLookup LIBC = Linker.nativeLinker().defaultLookup();
  private static final MethodHandle MALLOC = Native.link(LIBC, "malloc", 1);
  private static final MethodHandle FREE = Native.link(LIBC, "free", 1);

  private Malloc() {}

  /** Returns zeroed, page-aligned memory. */
  static Block allocate(long bytes) {
    long start = call(MALLOC, bytes + Memory.PAGE);
    if (start == 0) {
      throw new VarveException("the system refused " + bytes + " bytes of memory");
    }
    long address = Memory.align(start, Memory.PAGE);
    Memory.zero(address, bytes);
    return new Block(address, bytes, () -> call(FREE, start));
  }

  private static long call(MethodHandle function, long argument) {
    try {
      return (long) function.invokeExact(argument);
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }
}
