package dev.varve.query.state;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The memory of closed columns, kept for the next run. A page that is touched for the first time
 * costs five times as much as one that is cleared, which is a third of a short run.
 */
public final class ColumnPool implements AutoCloseable {
  /** Sizes are rounded up by at most this part, so that a graph that has grown still fits them. */
  private static final int SIZE_CLASSES = 32;

  private final Deque<Pages> free = new ArrayDeque<>();
  private long bytes;
  private long limit;
  private boolean closed;

  /** Returns the size of the pages for a column of that many bytes. */
  static long sizeFor(long bytes) {
    return Memory.align(bytes, Math.max(Memory.PAGE, Long.highestOneBit(bytes) / SIZE_CLASSES));
  }

  /** Sets how much is kept. */
  public synchronized void limit(long most) {
    limit = closed ? 0 : most;
    trim();
  }

  /**
   * Returns pages of that size with any content, or null. The caller then allocates some, in place
   * of the oldest here; or else a growing graph would leave pages of each size behind.
   */
  synchronized @Nullable Pages take(long size) {
    for (Pages pages : free) {
      if (pages.size() == size) {
        free.remove(pages);
        bytes -= size;
        return pages;
      }
    }
    if (!free.isEmpty()) {
      dropOldest();
    }
    return null;
  }

  synchronized void give(Pages pages) {
    if (pages.size() == 0 || pages.size() > limit) {
      pages.discard();
      return;
    }
    free.addFirst(pages);
    bytes += pages.size();
    trim();
  }

  @Override
  public synchronized void close() {
    closed = true;
    limit(0);
  }

  private void trim() {
    while (bytes > limit) {
      dropOldest();
    }
  }

  private void dropOldest() {
    Pages oldest = free.removeLast();
    bytes -= oldest.size();
    oldest.discard();
  }
}
