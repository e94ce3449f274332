package dev.varve.platform.file;

import dev.varve.platform.linux.Native;

/** Many reads in flight, for one thread at a time. Waiting ignores interrupts. */
public interface ReadQueue extends AutoCloseable {
  /** Reads are waited for by group, and groups are numbered below this. */
  int GROUPS = 64;

  /** Returns an io_uring where the kernel allows one and {@code -Dvarve.uring=false} is not set. */
  static ReadQueue open() {
    ReadQueue ring =
        Native.AVAILABLE && !"false".equals(System.getProperty("varve.uring"))
            ? UringQueue.tryOpen()
            : null;
    return ring != null ? ring : new PoolQueue();
  }

  /** Queues a read. It may wait for earlier ones to make room, and throw what they failed with. */
  void read(int group, DirectFile file, long position, long address, int bytes);

  /** Starts the reads that are queued. */
  void submit();

  /** Waits until every byte of a group has arrived, or throws why it cannot. */
  void await(int group);

  /** Waits until nothing is written to memory any more. Reads that fail now go unreported. */
  @Override
  void close();
}
