package dev.varve.platform.file;

import dev.varve.platform.linux.Uring;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads through io_uring. A read that comes back short or failed is finished by a plain one. */
final class UringQueue implements ReadQueue {
  private static final int DEPTH = 128;

  private record Read(int group, DirectFile file, long position, long address, int bytes) {}

  private final Uring ring;
  private final @Nullable Read[] reads = new Read[DEPTH];
  private final int[] freeSlots = new int[DEPTH];
  private final int[] pending = new int[GROUPS];
  private int free;
  private boolean closed;

  private UringQueue(Uring ring) {
    this.ring = ring;
    for (; free < DEPTH; free++) {
      freeSlots[free] = free;
    }
  }

  /** Returns null if the kernel, or the container, has no io_uring to give. */
  static @Nullable ReadQueue tryOpen() {
    Uring ring = Uring.tryOpen(DEPTH);
    return ring == null ? null : new UringQueue(ring);
  }

  @Override
  public void read(int group, DirectFile file, long position, long address, int bytes) {
    if (!file.isDirect()) {
      file.read(position, address, bytes);
      return;
    }
    while (free == 0) {
      completeOne();
    }
    int slot = freeSlots[--free];
    reads[slot] = new Read(group, file, position, address, bytes);
    pending[group]++;
    ring.queueRead(slot, file.descriptor(), position, address, bytes);
  }

  @Override
  public void submit() {
    ring.submit();
  }

  @Override
  public void await(int group) {
    while (pending[group] > 0) {
      completeOne();
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      for (; free < DEPTH; free++) {
        ring.nextCompletion();
      }
      ring.close();
    }
  }

  private void completeOne() {
    long completion = ring.nextCompletion();
    int slot = Uring.tag(completion);
    Read read = Objects.requireNonNull(reads[slot]);
    freeSlots[free++] = slot;
    pending[read.group]--;
    int done = Math.max(0, Uring.result(completion));
    if (done < read.bytes) {
      read.file.read(read.position + done, read.address + done, read.bytes - done);
    }
  }
}
