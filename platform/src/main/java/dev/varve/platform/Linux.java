package dev.varve.platform;

import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.BitSet;

/** Calls into the C library. Load this class only where {@link Native#AVAILABLE}. */
final class Linux {
  static final int MADV_DONTNEED = 4;
  static final int MADV_HUGEPAGE = 14;
  static final int MADV_POPULATE_READ = 22;
  static final int MADV_POPULATE_WRITE = 23;

  private static final int PROT_READ_WRITE = 0x3;
  private static final int MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022;
  private static final int O_WRONLY_CLOEXEC = 0x80001;
  private static final int AT_FDCWD = -100;
  private static final int MPOL_PREFERRED = 1;

  private static final int SYS_MMAP = Native.X86 ? 9 : 222;
  private static final int SYS_MUNMAP = Native.X86 ? 11 : 215;
  private static final int SYS_MADVISE = Native.X86 ? 28 : 233;
  private static final int SYS_OPENAT = Native.X86 ? 257 : 56;
  private static final int SYS_CLOSE = Native.X86 ? 3 : 57;
  private static final int SYS_FALLOCATE = Native.X86 ? 285 : 47;
  private static final int SYS_SCHED_SETAFFINITY = Native.X86 ? 203 : 122;
  private static final int SYS_MBIND = Native.X86 ? 237 : 235;

  private static final SymbolLookup LIBC = Linker.nativeLinker().defaultLookup();
  private static final MethodHandle SYSCALL =
      Native.link(LIBC, "syscall", 7, Linker.Option.firstVariadicArg(1));

  private Linux() {}

  /** Returns zeroed memory that costs nothing until it is touched, or -1. */
  static long mapAnonymous(long bytes) {
    return call(SYS_MMAP, 0, bytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
  }

  static void unmap(long address, long bytes) {
    if (call(SYS_MUNMAP, address, bytes, 0, 0, 0, 0) != 0) {
      throw new IllegalStateException("not a mapping: " + Long.toHexString(address));
    }
  }

  /** Gives the kernel a hint, which it is free to refuse. */
  static void advise(long address, long bytes, int advice) {
    long start = address & -Memory.PAGE;
    var unused = call(SYS_MADVISE, start, address + bytes - start, advice, 0, 0, 0);
  }

  /** Gives a file its blocks without writing them, and tells whether that worked. */
  static boolean allocate(Path file, long bytes) {
    try (Arena arena = Arena.ofConfined()) {
      long name = arena.allocateFrom(file.toString()).address();
      long descriptor = call(SYS_OPENAT, AT_FDCWD, name, O_WRONLY_CLOEXEC, 0, 0, 0);
      if (descriptor < 0) {
        return false;
      }
      boolean allocated = call(SYS_FALLOCATE, descriptor, 0, 0, bytes, 0, 0) == 0;
      return call(SYS_CLOSE, descriptor, 0, 0, 0, 0, 0) == 0 && allocated;
    }
  }

  /** Keeps the calling thread on {@code cpus}, and tells whether that was allowed. */
  static boolean bindThread(BitSet cpus) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask = arena.allocateFrom(ValueLayout.JAVA_LONG, cpus.toLongArray());
      return call(SYS_SCHED_SETAFFINITY, 0, mask.byteSize(), mask.address(), 0, 0, 0) == 0;
    }
  }

  /**
   * Has the untouched pages of a range come from {@code node}, and tells whether that was allowed.
   * The node is preferred, not required: a full node must not get the process killed.
   */
  static boolean bindMemory(long address, long bytes, int node) {
    BitSet nodes = new BitSet();
    nodes.set(node);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask = arena.allocateFrom(ValueLayout.JAVA_LONG, nodes.toLongArray());
      // The kernel reads one bit fewer than it is told.
      long bits = 8 * mask.byteSize() + 1;
      return call(SYS_MBIND, address, bytes, MPOL_PREFERRED, mask.address(), bits, 0) == 0;
    }
  }

  private static long call(long number, long a, long b, long c, long d, long e, long f) {
    try {
      return (long) SYSCALL.invokeExact(number, a, b, c, d, e, f);
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }
}
