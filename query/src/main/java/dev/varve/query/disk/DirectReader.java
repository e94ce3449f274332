package dev.varve.query.disk;

import dev.varve.chunkstore.packed.Gaps;
import dev.varve.platform.DiskFile;
import dev.varve.platform.file.DirectFile;
import dev.varve.platform.file.ReadQueue;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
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

    /** Returns how many neighbours of a list are sure to fit in a load, in whole segments. */
    int longestPart() {
      return (int) ((loadBytes - 2 * Memory.PAGE) / Gaps.mostBytes(Gaps.SEGMENT)) * Gaps.SEGMENT;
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

  private final LongSupplier cacheBytes;
  private PageCache cache = new PageCache(0);
  private boolean sized;

  /**
   * The size of the cache is asked for with the first pass, so that the algorithm can take spare
   * memory before.
   */
  public DirectReader(int workers, Depth depth, LongSupplier cacheBytes) {
    this.depth = depth;
    this.cacheBytes = cacheBytes;
    buffers = Pages.allocate(workers * depth.bytes() + Gaps.SLACK);
    queues = new ReadQueue[workers];
    rings = new ReadAhead[workers];
    Arrays.setAll(rings, worker -> new ReadAhead(this, worker));
  }

  /** Returns the memory of a cache for so many bytes. */
  public static long cacheFor(long bytes) {
    return bytes / Memory.PAGE * PageCache.BYTES_PER_FRAME;
  }

  /** Runs a pass, in which the workers read. */
  public void inPass(Runnable pass) {
    if (!sized) {
      sized = true;
      cache =
          new PageCache(
              (int)
                  Math.min(
                      Integer.MAX_VALUE - 8, cacheBytes.getAsLong() / PageCache.BYTES_PER_FRAME));
    }
    pass.run();
    cache.endPass();
  }

  PageCache cache() {
    return cache;
  }

  public Depth depth() {
    return depth;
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
    cache.close();
  }
}
