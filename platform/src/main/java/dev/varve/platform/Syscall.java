package dev.varve.platform;

import dev.varve.core.VarveException;
import java.lang.foreign.Arena;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;

/**
 * The system calls behind direct reads and paged memory. Each returns what the kernel does: a
 * result, or the negated error number. Use them only where {@link Native#AVAILABLE}.
 */
enum Syscall {
  OPENAT(257, 56),
  CLOSE(3, 57),
  PREAD(17, 67),
  MMAP(9, 222),
  FCNTL(72, 25),
  FADVISE(221, 223),
  SYNC_FILE_RANGE(277, 84),
  IO_URING_SETUP(425, 425),
  IO_URING_ENTER(426, 426);

  static final int EINTR = 4;
  private static final int EIO = 5;
  static final int EAGAIN = 11;
  private static final int ENOSPC = 28;
  static final int EBUSY = 16;
  static final int O_RDWR = 2;
  static final int O_NONBLOCK = 0x800;
  static final int F_SETFL = 4;
  static final int O_DIRECT = Native.X86 ? 0x4000 : 0x10000;
  static final int PROT_READ_WRITE = 0x3;
  static final int MAP_SHARED = 0x1;

  private static final int O_CLOEXEC = 0x80000;
  private static final int AT_FDCWD = -100;
  private static final int FADV_DONTNEED = 4;
  private static final int WRITE_AND_WAIT = 7;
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

  /** Opens a file, for reading unless the flags say otherwise. */
  static int open(Path path, int flags) {
    try (Arena arena = Arena.ofConfined()) {
      long name = arena.allocateFrom(path.toString()).address();
      return (int) OPENAT.call(AT_FDCWD, name, flags | O_CLOEXEC, 0, 0, 0);
    }
  }

  static void close(int descriptor) {
    CLOSE.call(descriptor, 0, 0, 0, 0, 0);
  }

  /** Writes a range back and drops it from the page cache. A length of 0 means all the rest. */
  static void dropCache(int descriptor, long offset, long bytes) {
    long result = SYNC_FILE_RANGE.call(descriptor, offset, bytes, WRITE_AND_WAIT, 0, 0);
    if (result == -EIO || result == -ENOSPC) {
      throw new VarveException(
          "cannot write a scratch file: error " + -result + "; check the disk");
    }
    FADVISE.call(descriptor, offset, bytes, FADV_DONTNEED, 0, 0);
  }

  long call(long a, long b, long c, long d, long e, long f) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment state = arena.allocate(STATE);
      long result = (long) SYSCALL.invokeExact(state, number, a, b, c, d, e, f);
      return result == -1 ? -state.get(ValueLayout.JAVA_INT, ERRNO_AT) : result;
    } catch (Throwable t) {
      throw Native.failure(t);
    }
  }
}
