package dev.varve.buffers;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import java.util.Arrays;

/**
 * A batch of edges as records sorted by shard. It is made of slices, each of which one thread sorts
 * within its cache; a shard's records are its part of each slice in turn, so they keep their order.
 */
public final class Partition implements AutoCloseable {
  /** The most edges in a slice. */
  public static final int SLICE_EDGES = 1 << 15;

  private final Sharding sharding;
  private final int recordBytes;
  private final int maxSlices;
  private final Scratch records = new Scratch();

  /** For each slice, the number of the record after each shard's last. */
  private final int[][] ends;

  private long address;
  private long sliceBytes;
  private int slices;

  public Partition(Sharding sharding, boolean weighted, int maxSlices) {
    this.sharding = sharding;
    this.maxSlices = maxSlices;
    recordBytes = weighted ? 2 * Long.BYTES : Long.BYTES;
    ends = new int[maxSlices][0];
  }

  public int maxSlices() {
    return maxSlices;
  }

  /** Starts over, for {@code slices} slices of at most {@code sliceEdges} edges. */
  public void reset(int slices, int sliceEdges) {
    this.slices = slices;
    sliceBytes = 2L * sliceEdges * recordBytes;
    // Growing step by step would fault the same memory in again and again.
    address = records.reserve((slices > 1 ? maxSlices : 1) * sliceBytes);
  }

  /**
   * Sorts one slice.
   *
   * @param pairs source and target of each edge; {@link Records#REMOVED} marks the source of a
   *     removal
   * @param weights a double for each edge, in a weighted store
   */
  public void sort(int slice, long pairs, long weights, int edges) {
    if (ends[slice].length == 0) {
      ends[slice] = new int[sharding.shards()];
    }
    int[] next = ends[slice];
    Arrays.fill(next, 0);
    count(next, pairs, edges);
    for (int shard = 0, start = 0; shard < next.length; shard++) {
      int count = next[shard];
      next[shard] = start;
      start += count;
    }
    if (recordBytes == Long.BYTES) {
      scatter(next, pairs, edges, address + slice * sliceBytes);
    } else {
      scatter(next, pairs, weights, edges, address + slice * sliceBytes);
    }
  }

  /** Tells whether a shard has any records. */
  public boolean touches(int shard) {
    for (int slice = 0; slice < slices; slice++) {
      if (to(slice, shard) > from(slice, shard)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    records.close();
  }

  /** Brings a shard's records into the cache; see {@link Memory#warm}. */
  int warm(int shard) {
    int sum = 0;
    for (int slice = 0; slice < slices; slice++) {
      sum += Memory.warm(from(slice, shard), (int) (to(slice, shard) - from(slice, shard)));
    }
    return sum;
  }

  long records(int shard) {
    long bytes = 0;
    for (int slice = 0; slice < slices; slice++) {
      bytes += to(slice, shard) - from(slice, shard);
    }
    return bytes / recordBytes;
  }

  int slices() {
    return slices;
  }

  long from(int slice, int shard) {
    return shard == 0 ? address + slice * sliceBytes : to(slice, shard - 1);
  }

  long to(int slice, int shard) {
    return address + slice * sliceBytes + (long) ends[slice][shard] * recordBytes;
  }

  private void count(int[] counts, long pairs, int edges) {
    int mask = sharding.perDirection() - 1;
    int in = sharding.first(Direction.IN);
    for (long at = pairs, end = pairs + (long) edges * Long.BYTES; at < end; at += Long.BYTES) {
      long pair = Memory.getLong(at);
      counts[(int) pair & mask]++;
      counts[in + ((int) (pair >>> 32) & mask)]++;
    }
  }

  private void scatter(int[] next, long pairs, int edges, long out) {
    int mask = sharding.perDirection() - 1;
    int bits = sharding.bits();
    int in = sharding.first(Direction.IN);
    for (long at = pairs, end = pairs + (long) edges * Long.BYTES; at < end; at += Long.BYTES) {
      long pair = Memory.getLong(at);
      int source = (int) pair;
      int target = (int) (pair >>> 32);
      long first = next[source & mask]++;
      long second = next[in + (target & mask)]++;
      Memory.putLong(out + first * Long.BYTES, outRecord(source, target, bits));
      Memory.putLong(out + second * Long.BYTES, inRecord(source, target, bits));
    }
  }

  private void scatter(int[] next, long pairs, long weights, int edges, long out) {
    int mask = sharding.perDirection() - 1;
    int bits = sharding.bits();
    int in = sharding.first(Direction.IN);
    for (long edge = 0; edge < edges; edge++) {
      long pair = Memory.getLong(pairs + edge * Long.BYTES);
      long weight = Memory.getLong(weights + edge * Double.BYTES);
      int source = (int) pair;
      int target = (int) (pair >>> 32);
      long first = out + (long) next[source & mask]++ * recordBytes;
      long second = out + (long) next[in + (target & mask)]++ * recordBytes;
      Memory.putLong(first, outRecord(source, target, bits));
      Memory.putLong(first + Long.BYTES, weight);
      Memory.putLong(second, inRecord(source, target, bits));
      Memory.putLong(second + Long.BYTES, weight);
    }
  }

  private static long outRecord(int source, int target, int bits) {
    return (long) (target | (source & Records.REMOVED)) << 32
        | (source & ~Records.REMOVED) >>> bits;
  }

  private static long inRecord(int source, int target, int bits) {
    return (long) source << 32 | target >>> bits;
  }
}
