package dev.varve.chunkstore.write;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.platform.DiskFile;
import dev.varve.platform.memory.Scratch;

/**
 * Reads staged lists for one thread. A file is not mapped, which would leave it all in memory:
 * lists that follow one another are read ahead, and any other is read alone.
 */
final class StagedLists implements AutoCloseable {
  private static final int AHEAD = 256 << 10;
  private static final int NEAR = 16 << 10;

  private final Staging staging;
  private final Scratch ahead = new Scratch();
  private final Scratch alone = new Scratch();
  private long address;
  private long from;
  private long to;
  private long afterLast = -NEAR;

  StagedLists(Staging staging) {
    this.staging = staging;
  }

  /**
   * Returns the address of a list's neighbours, which its weights follow. It holds until the next
   * call, and the list can be read until its entry is given its final form.
   */
  long read(int entry) {
    long start = IndexEntry.staged(staging.entry(entry));
    long bytes = staging.bytes(staging.degree(entry));
    DiskFile file = staging.file();
    if (file == null || bytes == 0) {
      return staging.memory() + start;
    } else if (start >= from && start + bytes <= to) {
      return address + start - from;
    }
    if (bytes < AHEAD && (follows(start, afterLast) || (start >= from && start < to + NEAR))) {
      from = start;
      to = Math.min(start + AHEAD, file.size());
      address = ahead.reserve(AHEAD);
      file.read(from, address, to - from);
      afterLast = -NEAR;
      return address;
    }
    long list = alone.reserve(bytes);
    file.read(start, list, bytes);
    afterLast = start + bytes;
    return list;
  }

  @Override
  public void close() {
    ahead.close();
    alone.close();
  }

  private static boolean follows(long start, long end) {
    return start >= end && start - end < NEAR;
  }
}
