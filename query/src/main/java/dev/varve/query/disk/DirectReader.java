package dev.varve.query.disk;

import dev.varve.platform.DiskFile;
import dev.varve.platform.file.DirectFile;
import dev.varve.platform.file.ReadQueue;
import dev.varve.platform.memory.Pages;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The reader that the engines for large graphs share: a queue and buffers for each worker. */
public final class DirectReader implements AutoCloseable {
  /**
   * How much a worker has in flight.
   *
   * @param loads the number of buffers
   * @param loadBytes the size of each, without weights
   * @param weighted whether twice as much again follows, for weights
   */
  public record Depth(int loads, int loadBytes, boolean weighted) {
    long bytesPerLoad() {
      return (weighted ? 3L : 1L) * loadBytes;
    }

    long bytes() {
      return loads * bytesPerLoad();
    }
  }

  final Depth depth;
  private final Pages buffers;
  private final @Nullable ReadQueue[] queues;
  private final ReadAhead[] rings;
  private final Map<DiskFile, DirectFile> files = new ConcurrentHashMap<>();
  private final LongAdder read = new LongAdder();

  public DirectReader(int workers, Depth depth) {
    this.depth = depth;
    buffers = Pages.allocate(workers * depth.bytes());
    queues = new ReadQueue[workers];
    rings = new ReadAhead[workers];
    Arrays.setAll(rings, worker -> new ReadAhead(this, worker));
  }

  public ReadAhead readAhead(int worker) {
    return rings[worker];
  }

  long buffer(int worker, int load) {
    return buffers.address() + worker * depth.bytes() + load * depth.bytesPerLoad();
  }

  ReadQueue queue(int worker) {
    ReadQueue queue = queues[worker];
    if (queue == null) {
      queue = ReadQueue.open();
      queues[worker] = queue;
    }
    return queue;
  }

  public DirectFile direct(DiskFile file) {
    return files.computeIfAbsent(file, DirectFile::of);
  }

  /** Queues a read for one of a worker's loads. */
  void read(int worker, int load, DiskFile file, long position, long address, int bytes) {
    queue(worker).read(load, direct(file), position, address, bytes);
    count(bytes);
  }

  void count(long bytes) {
    read.add(bytes);
  }

  public long bytesRead() {
    return read.sum();
  }

  /** Waits for the reads that a failure has left in flight. Only then may their memory go. */
  @Override
  public void close() {
    for (ReadQueue queue : queues) {
      if (queue != null) {
        queue.close();
      }
    }
    files.values().forEach(DirectFile::close);
    buffers.discard();
  }
}
