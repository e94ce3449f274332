package dev.varve.query.external;

import static dev.varve.query.external.Partitions.HEADER_BYTES;

import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.ListFunction;
import dev.varve.query.Neighbors;
import dev.varve.query.state.Columns;
import dev.varve.query.state.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Writes {@link Partitions} in one pass. A sorted list falls apart into one stretch for each. */
final class Partitioner implements ListFunction, AutoCloseable {
  private final CheckedFileWriter file;
  private final int bound;
  private final int width;
  private final int count;
  private final Columns columns;
  private final int blockBytes;
  private final Pages memory;
  private final Writer[][] writers;
  private final long[] sources;
  private final List<Partitions.Piece> pieces = new ArrayList<>();
  private final Longs members;

  /** By partition and group, how many mirrors it has. */
  private final int[][] mirrors;

  Partitioner(
      CheckedFileWriter file, int bound, ExternalEngine.Sizes sizes, Columns columns, int threads) {
    this.file = file;
    this.bound = bound;
    this.columns = columns;
    width = sizes.width();
    blockBytes = sizes.blockBytes();
    count = Math.ceilDiv(bound, width);
    int groups = Math.ceilDiv(bound, Partitions.GROUP);
    mirrors = new int[count][groups];
    members = columns.longs(Math.toIntExact((long) groups * count * Partitions.WORDS_PER_GROUP));
    memory = Pages.allocate((long) threads * count * blockBytes);
    sources = new long[threads * 16];
    writers = new Writer[threads][count];
    for (int thread = 0; thread < threads; thread++) {
      long first = memory.address() + (long) thread * count * blockBytes;
      Arrays.setAll(writers[thread], p -> new Writer(p, first + (long) p * blockBytes));
    }
  }

  @Override
  public void visit(int thread, int vertex, Neighbors neighbors) {
    int target = neighbors.next();
    // Each thread counts on a cache line of its own.
    sources[16 * thread] += target >= 0 ? 1 : 0;
    while (target >= 0) {
      target = writers[thread][target / width].write(vertex, target, neighbors);
    }
    if (vertex % Partitions.GROUP == 0) {
      columns.visited(Partitions.GROUP);
    }
  }

  /** Writes what is left, and ends the file. */
  void finish() {
    Arrays.stream(writers).flatMap(Arrays::stream).forEach(Writer::flush);
    pieces.sort(Comparator.comparingInt(Partitions.Piece::first));
    long membersAt = file.append(members.pages().address(), (long) members.length() * Long.BYTES);
    long mirrorsAt = writeMirrorsBefore();
    Partitions.finish(
        file,
        pieces,
        blocksAt ->
            new Partitions.Contents(
                bound,
                width,
                blockBytes,
                pieces.size(),
                Arrays.stream(sources).sum(),
                membersAt,
                mirrorsAt,
                blocksAt));
  }

  @Override
  public void close() {
    memory.discard();
    columns.free(members);
  }

  private long writeMirrorsBefore() {
    try (IntArray table = new IntArray(2 * ((long) count * mirrors[0].length + 1))) {
      long at = table.address();
      long before = 0;
      for (int[] partition : mirrors) {
        for (int own : partition) {
          before += own;
          at += Long.BYTES;
          Memory.putLong(at, before);
        }
      }
      return file.append(table.address(), table.bytes());
    }
  }

  /** Gives a source a mirror, and returns its place. One thread adds a group's, in order. */
  private int addMirror(int partition, int source) {
    int word = Partitions.word(count, partition, source >>> 6);
    members.set(word, members.get(word) | 1L << source);
    return mirrors[partition][source / Partitions.GROUP]++;
  }

  /** One thread's open piece of one partition. */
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
      int place = addMirror(partition, source);
      long beyond = (partition + 1L) * width;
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
        Partitions.Piece piece =
            new Partitions.Piece(
                file.append(start, bytes), bytes, partition, Partitions.source(start), last);
        synchronized (pieces) {
          pieces.add(piece);
        }
        end = start;
      }
    }
  }
}
