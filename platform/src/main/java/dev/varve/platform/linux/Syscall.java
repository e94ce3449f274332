package dev.varve.platform.linux;

import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;

/**
 * Linux's system calls, by their numbers on x86-64 and on ARM64. Each returns what the kernel does:
 * a result, or the negated error number. Use them only where {@link Native#AVAILABLE}.
 */
public enum Syscall {
  OPENAT(257, 56),
  CLOSE(3, 57),
  PREAD(17, 67),
  FCNTL(72, 25),
  FALLOCATE(285, 47),
  FADVISE(221, 223),
  SYNC_FILE_RANGE(277, 84),
  MMAP(9, 222),
  MUNMAP(11, 215),
  MADVISE(28, 233),
  MBIND(237, 235),
  SCHED_SETAFFINITY(203, 122),
  GETPRIORITY(140, 141),
  SETPRIORITY(141, 140),
  IO_URING_SETUP(425, 425),
  IO_URING_ENTER(426, 426);

  public static final int EINTR = 4;
  static final int EIO = 5;
  static final int EAGAIN = 11;
  static final int EACCES = 13;
  static final int EBUSY = 16;
  static final int ENOSPC = 28;

  private static final MemoryLayout STATE = Linker.Option.captureStateLayout();
  private static final long ERRNO_AT =
      STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));
  private static final MethodHandle SYSCALL =
      Native.link(
          Linker.nativeLinker().defaultLookup(),
          "syscall",
          7,
          Linker.Option.firstVariadicArg(1),
          Linker.Option.captureCallState("errno"));

  private final long number;

  Syscall(int x86, int arm) {
    number = Native.X86 ? x86 : arm;
  }

  public long call(long a, long b, long c, long d, long e, long f) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment state = arena.allocate(STATE);
      long result = (long) SYSCALL.invokeExact(state, number, a, b, c, d, e, f);
      return result == -1 ? -state.get(ValueLayout.JAVA_INT, ERRNO_AT) : result;
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }
}
