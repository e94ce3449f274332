package dev.varve.chunkstore.write;

import dev.varve.chunkstore.history.GatherBuffer;
import dev.varve.chunkstore.history.ShardedRecords;
import dev.varve.core.TooLargeException;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Scratch;

/**
 * Brings the records of one shard after another together by vertex, on one thread. It reads a shard
 * once to count them and once to copy them, and more often only if they outgrow its allowance.
 */
final class ShardSorter implements AutoCloseable {
  private final ShardedRecords source;
  private final long allowance;
  private final Scratch lines = new Scratch();
  private final Scratch lists = new Scratch();

  /** By vertex: its words, and between shards 0. */
  private final long[] sizes;

  /** By vertex: the address for its next word, or 0 if it is not being copied. */
  private final long[] places;

  private final int[] touched;
  private int count;

  ShardSorter(ShardedRecords source, int ids, long allowance) {
    this.source = source;
    this.allowance = allowance;
    sizes = new long[source.local(ids) + 1];
    places = new long[sizes.length];
    touched = new int[sizes.length + 1];
  }

  /** Shows {@code visitor} the whole list of each vertex that has records. */
  void sort(int shard, ShardedRecords.Visitor visitor) {
    count = 0;
    source.read(shard, lines, this::count);
    for (int first = 0, end; first < count; first = end) {
      long bytes = bytes(first);
      for (end = first + 1; end < count && bytes + bytes(end) <= allowance; end++) {
        bytes += bytes(end);
      }
      if (bytes > GatherBuffer.MAX_BYTES) {
        throw new TooLargeException("one vertex has more records than an array can hold");
      }
      place(first, end, lists.reserve(bytes));
      source.read(shard, lines, this::copy);
      passOn(first, end, visitor);
    }
  }

  @Override
  public void close() {
    lines.close();
    lists.close();
  }

  private void count(int local, long address, int words) {
    touched[count] = local;
    count += (int) ((sizes[local] - 1) >>> 63);
    sizes[local] += words;
  }

  private void place(int first, int end, long memory) {
    long next = memory;
    for (int i = first; i < end; i++) {
      places[touched[i]] = next;
      next += bytes(i);
    }
  }

  private void copy(int local, long address, int words) {
    long place = places[local];
    if (place != 0) {
      places[local] = place + (long) words * Integer.BYTES;
      for (long done = 0; done < (long) words * Integer.BYTES; done += Integer.BYTES) {
        Memory.putInt(place + done, Memory.getInt(address + done));
      }
    }
  }

  private void passOn(int first, int end, ShardedRecords.Visitor visitor) {
    for (int i = first; i < end; i++) {
      int local = touched[i];
      visitor.visit(local, places[local] - bytes(i), (int) sizes[local]);
      places[local] = 0;
      sizes[local] = 0;
    }
  }

  private long bytes(int place) {
    return sizes[touched[place]] * Integer.BYTES;
  }
}
