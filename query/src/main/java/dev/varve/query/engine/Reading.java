package dev.varve.query.engine;

import dev.varve.platform.DirectFile;
import dev.varve.platform.DiskFile;
import dev.varve.platform.Pages;
import dev.varve.platform.ReadQueue;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The reader that the engines for large graphs share: a queue and buffers for each lane. */
final class Reading implements AutoCloseable {
  /**
   * How much a lane has in flight.
   *
   * @param loads the number of buffers
   * @param loadBytes the size of each, without weights
   * @param weighted whether twice as much again follows, for weights
   */
  record Depth(int loads, int loadBytes, boolean weighted) {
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
  private final Map<DiskFile, DirectFile> files = new ConcurrentHashMap<>();
  private final LongAdder read = new LongAdder();

  Reading(int lanes, Depth depth) {
    this.depth = depth;
    buffers = Pages.allocate(lanes * depth.bytes());
    queues = new ReadQueue[lanes];
  }

  long buffer(Lane lane, int load) {
    return buffers.address() + lane.number * depth.bytes() + load * depth.bytesPerLoad();
  }

  ReadQueue queue(Lane lane) {
    ReadQueue queue = queues[lane.number];
    if (queue == null) {
      queue = ReadQueue.open();
      queues[lane.number] = queue;
    }
    return queue;
  }

  DirectFile direct(DiskFile file) {
    return files.computeIfAbsent(file, DirectFile::of);
  }

  /** Queues a read for one of a lane's loads. */
  void read(Lane lane, int load, DiskFile file, long position, long address, int bytes) {
    queue(lane).read(load, direct(file), position, address, bytes);
    count(bytes);
  }

  void count(long bytes) {
    read.add(bytes);
  }

  long bytesRead() {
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
