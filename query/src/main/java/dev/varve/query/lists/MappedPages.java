package dev.varve.query.lists;

import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.query.state.VertexSet;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps what is read through the mappings of a stack's files within an allowance of resident
 * memory.
 */
public final class MappedPages {
  /** What the kernel maps around a page that is touched. */
  public static final int AROUND = 64 << 10;

  final List<Run> runs;
  private final long allowance;
  private final AtomicLong mapped = new AtomicLong();
  private final List<long[]> marks = new CopyOnWriteArrayList<>();

  MappedPages(RunStack stack, long allowance) {
    runs = new CopyOnWriteArrayList<>(stack.runs());
    this.allowance =
        Math.min(2, runs.size()) * Run.bytes(runs) > allowance ? allowance : Long.MAX_VALUE;
  }

  /** Tells whether anything is ever dropped. */
  boolean isLimited() {
    return allowance < Long.MAX_VALUE;
  }

  /** Returns a bitmap of what has been counted, which is cleared when the pages are dropped. */
  long[] newMarks(int bits) {
    long[] made = VertexSet.bitmap(bits);
    marks.add(made);
    return made;
  }

  /** Notes that so many bytes have come into memory. */
  public void add(long bytes) {
    if (isLimited() && mapped.addAndGet(bytes) > allowance) {
      drop();
    }
  }

  /** Takes the pages out of the resident set, if the budget has no room for them all. */
  public void drop() {
    if (isLimited()) {
      mapped.set(0);
      marks.forEach(bits -> Arrays.fill(bits, 0));
      runs.forEach(Run::evict);
    }
  }
}
