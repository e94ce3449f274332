package dev.varve.platform.media;

import dev.varve.core.VarveException;
import dev.varve.platform.linux.Native;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;

/** PMDK's libpmem. */
public final class Libpmem {
  private static final String LIBRARY = "libpmem.so.1";
  private static final long NODRAIN = 1;
  private static final long NONTEMPORAL = 2;

  private Libpmem() {}

  public static boolean isInstalled() {
    return isInstalled(LIBRARY);
  }

  public static boolean isInstalled(String library) {
    try {
      return Native.AVAILABLE && SymbolLookup.libraryLookup(library, Arena.global()) != null;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** Tells whether flushing the processor's caches makes stores to this file durable. */
  public static boolean isPersistent(Path file) {
    Mapping mapping = map(file);
    mapping.block.close();
    return mapping.persistent;
  }

  record Mapping(Block block, boolean persistent) {}

  /** Maps an existing file. {@code PMEM_FILE_CREATE} is left out, because it would resize it. */
  static Mapping map(Path file) {
    try (Arena arena = Arena.ofConfined()) {
      long name = arena.allocateFrom(file.toString()).address();
      long length = arena.allocate(Long.BYTES, Long.BYTES).address();
      long isPmem = arena.allocate(Integer.BYTES, Integer.BYTES).address();
      long address = (long) Calls.MAP_FILE.invokeExact(name, 0L, 0L, 0L, length, isPmem);
      if (address == 0) {
        long message = (long) Calls.ERROR_MESSAGE.invokeExact();
        String reason = MemorySegment.ofAddress(message).reinterpret(Memory.PAGE).getString(0);
        throw new VarveException("libpmem cannot map " + file + ": " + reason);
      }
      long bytes = Memory.getLong(length);
      return new Mapping(
          new Block(address, bytes, () -> unmap(address, bytes)), Memory.getInt(isPmem) != 0);
    } catch (VarveException e) {
      throw e;
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }

  /**
   * Copies past the caches, also where they are persistent (eADR): evictions would otherwise reach
   * the device in pieces of 64 bytes, each of which costs it a whole XPLine.
   */
  static void copy(long from, long to, long bytes) {
    try {
      long unused = (long) Calls.MEMCPY.invokeExact(to, from, bytes, NODRAIN | NONTEMPORAL);
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }

  static void drain() {
    try {
      long unused = (long) Calls.DRAIN.invokeExact();
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }

  private static void unmap(long address, long bytes) {
    try {
      long unused = (long) Calls.UNMAP.invokeExact(address, bytes);
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }

  private static final class Calls {
    static final SymbolLookup SYMBOLS = SymbolLookup.libraryLookup(LIBRARY, Arena.global());
    static final MethodHandle MAP_FILE = Native.link(SYMBOLS, "pmem_map_file", 6);
    static final MethodHandle UNMAP = Native.link(SYMBOLS, "pmem_unmap", 2);
    static final MethodHandle ERROR_MESSAGE =
        Native.link(SYMBOLS, "pmem_errormsg", 0, Linker.Option.critical(false));
    static final MethodHandle MEMCPY =
        Native.link(SYMBOLS, "pmem_memcpy", 4, Linker.Option.critical(false));
    static final MethodHandle DRAIN =
        Native.link(SYMBOLS, "pmem_drain", 0, Linker.Option.critical(false));
  }
}
