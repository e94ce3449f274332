package dev.varve.platform.linux;

import dev.varve.core.VarveException;
import dev.varve.platform.memory.Memory;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.BitSet;

/** What Varve asks of Linux. Call it only where {@link Native#AVAILABLE}. */
public final class Linux {
  public static final int MADV_DONTNEED = 4;
  public static final int MADV_HUGEPAGE = 14;
  public static final int MADV_POPULATE_READ = 22;
  public static final int MADV_POPULATE_WRITE = 23;
  public static final int O_RDWR = 2;
  public static final int O_NONBLOCK = 0x800;
  public static final int O_DIRECT = Native.X86 ? 0x4000 : 0x10000;

  private static final int O_WRONLY = 1;
  private static final int O_CLOEXEC = 0x80000;
  private static final int AT_FDCWD = -100;
  private static final int F_SETFL = 4;
  private static final int F_OFD_SETLK = 37;
  private static final int PROT_READ_WRITE = 0x3;
  private static final int MAP_SHARED = 0x1;
  private static final int MAP_PRIVATE = 0x2;
  private static final int MAP_FIXED = 0x10;
  private static final int MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022;
  private static final int MPOL_PREFERRED = 1;
  private static final int FADV_DONTNEED = 4;
  private static final int WRITE_AND_WAIT = 7;
  private static final int PRIO_PROCESS = 0;
  private static final int NICER = 10;

  private Linux() {}

  /** Returns zeroed memory that costs nothing until it is touched. */
  public static long mapAnonymous(long bytes) {
    long start =
        Syscall.MMAP.call(0, bytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
    if (start < 0) {
      throw new VarveException("the system refused " + bytes + " bytes of memory");
    }
    return start;
  }

  /** Puts such memory in the place of a mapping. */
  public static void blank(long address, long bytes) {
    Syscall.MMAP.call(
        address, bytes, PROT_READ_WRITE, MAP_FIXED | MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
  }

  /** Maps a file for writing, and returns the address or the negated error number. */
  public static long mapShared(int descriptor, long offset, long bytes) {
    return Syscall.MMAP.call(0, bytes, PROT_READ_WRITE, MAP_SHARED, descriptor, offset);
  }

  /** Puts a private mapping of a file in the place of memory. */
  public static void mapOver(int descriptor, long offset, long address, long bytes) {
    Syscall.MMAP.call(address, bytes, PROT_READ_WRITE, MAP_FIXED | MAP_PRIVATE, descriptor, offset);
  }

  public static void unmap(long address, long bytes) {
    if (Syscall.MUNMAP.call(address, bytes, 0, 0, 0, 0) != 0) {
      throw new IllegalStateException("not a mapping: " + Long.toHexString(address));
    }
  }

  /** Gives the kernel a hint, which it is free to refuse. */
  public static void advise(long address, long bytes, int advice) {
    long start = address & -Memory.PAGE;
    Syscall.MADVISE.call(start, address + bytes - start, advice, 0, 0, 0);
  }

  /** Opens a file, for reading unless the flags say otherwise; a negative result is an error. */
  public static int open(Path path, int flags) {
    try (Arena arena = Arena.ofConfined()) {
      long name = arena.allocateFrom(path.toString()).address();
      return (int) Syscall.OPENAT.call(AT_FDCWD, name, flags | O_CLOEXEC, 0, 0, 0);
    }
  }

  public static void setFlags(int descriptor, int flags) {
    Syscall.FCNTL.call(descriptor, F_SETFL, flags, 0, 0, 0);
  }

  /** The kinds of lock, by the kernel's numbers. */
  public enum LockType {
    SHARED(0),
    EXCLUSIVE(1),
    NONE(2);

    private final long number;

    LockType(long number) {
      this.number = number;
    }
  }

  /**
   * Sets the lock on a range of an open file, and tells whether nobody was in the way. Such a lock
   * belongs to the descriptor, so closing another one of the same file leaves it alone.
   */
  public static boolean lock(int descriptor, LockType type, long position, long bytes)
      throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      long flock =
          arena.allocateFrom(ValueLayout.JAVA_LONG, type.number, position, bytes, 0).address();
      long result = Syscall.FCNTL.call(descriptor, F_OFD_SETLK, flock, 0, 0, 0);
      if (result != 0 && result != -Syscall.EAGAIN && result != -Syscall.EACCES) {
        throw new IOException("error " + -result);
      }
      return result == 0;
    }
  }

  public static void close(int descriptor) {
    Syscall.CLOSE.call(descriptor, 0, 0, 0, 0, 0);
  }

  /** Gives a file its blocks without writing them, and tells whether that worked. */
  public static boolean allocate(Path file, long bytes) {
    int descriptor = open(file, O_WRONLY);
    if (descriptor < 0) {
      return false;
    }
    boolean allocated = Syscall.FALLOCATE.call(descriptor, 0, 0, bytes, 0, 0) == 0;
    close(descriptor);
    return allocated;
  }

  /** Writes a scratch file back, and drops it from the page cache. */
  public static void dropCache(int descriptor) {
    long result = Syscall.SYNC_FILE_RANGE.call(descriptor, 0, 0, WRITE_AND_WAIT, 0, 0);
    if (result == -Syscall.EIO || result == -Syscall.ENOSPC) {
      throw new VarveException(
          "cannot write a scratch file: error " + -result + "; check the disk");
    }
    Syscall.FADVISE.call(descriptor, 0, 0, FADV_DONTNEED, 0, 0);
  }

  /** Lowers the priority of the calling thread. The kernel reports it as 20 less the nice value. */
  public static void giveWay() {
    long priority = Syscall.GETPRIORITY.call(PRIO_PROCESS, 0, 0, 0, 0, 0);
    if (priority > 0) {
      Syscall.SETPRIORITY.call(PRIO_PROCESS, 0, 20 - priority + NICER, 0, 0, 0);
    }
  }

  /** Keeps the calling thread on {@code cpus}, and tells whether that was allowed. */
  public static boolean bindThread(BitSet cpus) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask = arena.allocateFrom(ValueLayout.JAVA_LONG, cpus.toLongArray());
      return Syscall.SCHED_SETAFFINITY.call(0, mask.byteSize(), mask.address(), 0, 0, 0) == 0;
    }
  }

  /**
   * Has the untouched pages of a range come from {@code node}, and tells whether that was allowed.
   * The node is preferred, not required: a full node must not get the process killed.
   */
  public static boolean bindMemory(long address, long bytes, int node) {
    BitSet nodes = new BitSet();
    nodes.set(node);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment mask = arena.allocateFrom(ValueLayout.JAVA_LONG, nodes.toLongArray());
      // The kernel reads one bit fewer than it is told.
      long bits = 8 * mask.byteSize() + 1;
      return Syscall.MBIND.call(address, bytes, MPOL_PREFERRED, mask.address(), bits, 0) == 0;
    }
  }
}
