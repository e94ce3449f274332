package dev.varve.query.external;

import static dev.varve.query.external.Partitions.HEADER_BYTES;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.ListFunction;
import dev.varve.query.Neighbors;
import dev.varve.query.state.Columns;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicLong;

/** Writes {@link Partitions} in one pass. A sorted list falls apart into one stretch for each. */
final class Partitioner implements ListFunction, AutoCloseable {
  private final Partitions partitions;
  private final Columns columns;
  private final int blockBytes;
  private final Pages memory;
  private final Writer[][] writers;
  private final AtomicLong written = new AtomicLong();
  private final long[] sources;

  Partitioner(Partitions partitions, Columns columns, int threads, int blockBytes) {
    this.partitions = partitions;
    this.columns = columns;
    this.blockBytes = blockBytes;
    memory = Pages.allocate((long) threads * partitions.count * blockBytes);
    sources = new long[threads * 16];
    writers = new Writer[threads][partitions.count];
    for (int thread = 0; thread < threads; thread++) {
      long first = memory.address() + (long) thread * partitions.count * blockBytes;
      Arrays.setAll(writers[thread], p -> new Writer(p, first + (long) p * blockBytes));
    }
  }

  @Override
  public void visit(int thread, int vertex, Neighbors neighbors) {
    int target = neighbors.next();
    // Each thread counts on a cache line of its own.
    sources[16 * thread] += target >= 0 ? 1 : 0;
    while (target >= 0) {
      target = writers[thread][target / partitions.width].write(vertex, target, neighbors);
    }
    if (vertex % Partitions.GROUP == 0) {
      columns.visited(Partitions.GROUP);
    }
  }

  /** Writes what is left, and returns the size of the file. */
  long finish() {
    Arrays.stream(writers).flatMap(Arrays::stream).forEach(Writer::flush);
    partitions.blocks.forEach(list -> list.sort(Comparator.comparingInt(Partitions.Block::first)));
    return written.get();
  }

  /** Returns the number of vertices with edges. */
  long sources() {
    return Arrays.stream(sources).sum();
  }

  @Override
  public void close() {
    memory.discard();
  }

  /** One thread's open block of one partition. */
  private final class Writer {
    private final int partition;
    private final long start;
    private long end;
    private int last;

    Writer(int partition, long start) {
      this.partition = partition;
      this.start = start;
      end = start;
    }

    /** Writes the targets in this partition, and returns the first one beyond it, or -1. */
    int write(int source, int firstTarget, Neighbors neighbors) {
      int place = partitions.addMirror(partition, source);
      long beyond = (partition + 1L) * partitions.width;
      long limit = start + blockBytes;
      int target = firstTarget;
      while (target >= 0 && target < beyond) {
        if (end + HEADER_BYTES >= limit) {
          flush();
        }
        long at = end + HEADER_BYTES;
        for (; at < limit && target >= 0 && target < beyond; at += Integer.BYTES) {
          Memory.putInt(at, target);
          target = neighbors.next();
        }
        Partitions.putHeader(end, source, place, (int) (at - end - HEADER_BYTES) / Integer.BYTES);
        end = at;
        last = source;
      }
      return target;
    }

    void flush() {
      int bytes = (int) (end - start);
      if (bytes > 0) {
        long padded = Memory.align(bytes, Memory.PAGE);
        long position = written.getAndAdd(padded);
        partitions.file.write(position, start, padded);
        Partitions.Block block =
            new Partitions.Block(
                position, bytes, Memory.checksum(start, bytes), Partitions.source(start), last);
        synchronized (partitions) {
          partitions.blocks.get(partition).add(block);
        }
        end = start;
      }
    }
  }
}
