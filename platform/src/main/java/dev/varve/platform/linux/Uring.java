package dev.varve.platform.linux;

import dev.varve.core.VarveException;
import dev.varve.platform.memory.Atomics;
import dev.varve.platform.memory.Memory;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** An io_uring, with the layouts of {@code linux/io_uring.h}. The caller keeps within its depth. */
public final class Uring {
  private static final int PARAMETER_BYTES = 120;
  private static final int SUBMISSION_BYTES = 64;
  private static final int COMPLETION_BYTES = 16;
  private static final long SUBMISSIONS_OFFSET = 0x1000_0000;
  private static final byte OP_READ = 22;
  private static final int ENTER_GETEVENTS = 1;

  /** One mapping for both rings, and a feature that came with {@link #OP_READ} in Linux 5.6. */
  private static final int FEATURES = 1 | 8;

  private final int descriptor;
  private final int depth;
  private final long rings;
  private final long ringBytes;
  private final long submissions;
  private final long submissionTail;
  private final long completionHead;
  private final long completionTail;
  private final long completions;
  private final int completionMask;
  private int tail;
  private int head;
  private int unsubmitted;

  private Uring(int descriptor, int depth, long parameters) {
    this.descriptor = descriptor;
    this.depth = depth;
    int completionCount = Memory.getInt(parameters + 4);
    int arrayAt = Memory.getInt(parameters + 64);
    int completionsAt = Memory.getInt(parameters + 100);
    ringBytes =
        Math.max(arrayAt + 4L * depth, completionsAt + (long) completionCount * COMPLETION_BYTES);
    rings = map(ringBytes, 0);
    submissions = map((long) depth * SUBMISSION_BYTES, SUBMISSIONS_OFFSET);
    submissionTail = rings + Memory.getInt(parameters + 44);
    completionHead = rings + Memory.getInt(parameters + 80);
    completionTail = rings + Memory.getInt(parameters + 84);
    completions = rings + completionsAt;
    completionMask = completionCount - 1;
    for (int i = 0; rings > 0 && i < depth; i++) {
      Memory.putInt(rings + arrayAt + 4L * i, i);
    }
  }

  /** The depth is a power of two. */
  public static @Nullable Uring tryOpen(int depth) {
    try (Arena arena = Arena.ofConfined()) {
      long parameters = arena.allocate(PARAMETER_BYTES, Long.BYTES).address();
      int descriptor = (int) Syscall.IO_URING_SETUP.call(depth, parameters, 0, 0, 0, 0);
      if (descriptor < 0) {
        return null;
      }
      Uring ring = new Uring(descriptor, depth, parameters);
      if (ring.rings < 0
          || ring.submissions < 0
          || (Memory.getInt(parameters + 20) & FEATURES) != FEATURES
          || Syscall.IO_URING_ENTER.call(descriptor, 0, 0, 0, 0, 0) < 0) {
        ring.close();
        return null;
      }
      return ring;
    }
  }

  public static int tag(long completion) {
    return (int) (completion >>> 32);
  }

  /** Returns the bytes read, or the negated error number. */
  public static int result(long completion) {
    return (int) completion;
  }

  public void queueRead(int tag, int file, long position, long address, int bytes) {
    long entry = submissions + (long) (tail & (depth - 1)) * SUBMISSION_BYTES;
    Memory.putByte(entry, OP_READ);
    Memory.putInt(entry + 4, file);
    Memory.putLong(entry + 8, position);
    Memory.putLong(entry + 16, address);
    Memory.putInt(entry + 24, bytes);
    Memory.putLong(entry + 32, tag);
    Atomics.putIntRelease(submissionTail, ++tail);
    unsubmitted++;
  }

  public void submit() {
    if (unsubmitted > 0) {
      enter(0);
    }
  }

  /** Waits for a read to end. */
  public long nextCompletion() {
    while (Atomics.getIntAcquire(completionTail) == head) {
      enter(1);
    }
    long entry = completions + (long) (head & completionMask) * COMPLETION_BYTES;
    long completion =
        Memory.getLong(entry) << 32 | Integer.toUnsignedLong(Memory.getInt(entry + 8));
    Atomics.putIntRelease(completionHead, ++head);
    return completion;
  }

  public void close() {
    if (rings > 0) {
      Linux.unmap(rings, ringBytes);
    }
    if (submissions > 0) {
      Linux.unmap(submissions, (long) depth * SUBMISSION_BYTES);
    }
    Linux.close(descriptor);
  }

  private void enter(int awaited) {
    long result =
        Syscall.IO_URING_ENTER.call(descriptor, unsubmitted, awaited, ENTER_GETEVENTS, 0, 0);
    if (result >= 0) {
      unsubmitted -= (int) result;
    } else if (result != -Syscall.EINTR && result != -Syscall.EAGAIN && result != -Syscall.EBUSY) {
      throw new VarveException(
          "io_uring failed with error " + -result + "; -Dvarve.uring=false reads without it");
    }
  }

  private long map(long bytes, long offset) {
    return Linux.mapShared(descriptor, offset, bytes);
  }
}
