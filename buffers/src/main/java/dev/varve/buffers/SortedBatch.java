package dev.varve.buffers;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * A batch of edges as records sorted by shard. It is made of slices, each of which one thread sorts
 * within its cache; a shard's records are its part of each slice in turn, so they keep their order.
 *
 * <p>A record is a long, with the neighbour above the number of the vertex in its shard. In a
 * weighted store a second has the weight.
 */
public final class SortedBatch implements AutoCloseable {
  /** The most edges in a slice. */
  public static final int SLICE_EDGES = 1 << 15;

  private final Sharding sharding;

  /** How many longs a record has. */
  private final int stride;

  private final int maxSlices;
  private final Scratch records = new Scratch();

  /** For each slice, the number of the long after each shard's last. */
  private final int[][] ends;

  /** For each shard, its longs in all slices. They are added up when they are first asked for. */
  private final long[] totals;

  private volatile boolean totalled;
  private long address;
  private long sliceBytes;
  private int slices;

  /** The edges of a slice, in which one thread also sorts them. */
  public static final class Edges {
    /** Each has the target above the source, which {@link Records#REMOVED} marks in a removal. */
    public long[] pairs = {};

    /** The bits of each weight, in a weighted store. */
    public long[] weights = {};

    /** The name of each, if they are events. A record then has that in place of the neighbour. */
    public int[] names = {};

    private long[] sorted = {};

    /** Makes room for so many. */
    public void reserve(int edges, boolean weighted) {
      pairs = LongArrays.grow(pairs, edges, 0);
      weights = LongArrays.grow(weights, weighted ? edges : 0, 0);
      sorted = LongArrays.grow(sorted, (weighted ? 4 : 2) * edges, 0);
    }
  }

  public SortedBatch(Sharding sharding, boolean weighted, int maxSlices) {
    this.sharding = sharding;
    this.maxSlices = maxSlices;
    stride = weighted ? 2 : 1;
    ends = new int[maxSlices][0];
    totals = new long[sharding.shards()];
  }

  public int maxSlices() {
    return maxSlices;
  }

  /** Starts over, for {@code slices} slices of at most {@code sliceEdges} edges. */
  public void reset(int slices, int sliceEdges) {
    this.slices = slices;
    totalled = false;
    sliceBytes = 2L * sliceEdges * stride * Long.BYTES;
    // Growing step by step would fault the same memory in again and again.
    address = records.reserve((slices > 1 ? maxSlices : 1) * sliceBytes);
  }

  /** Sorts the first {@code count} edges, as one slice. */
  public void sort(int slice, Edges edges, int count) {
    if (ends[slice].length == 0) {
      ends[slice] = new int[sharding.shards()];
    }
    int[] next = ends[slice];
    Arrays.fill(next, 0);
    count(next, edges.pairs, count);
    boolean named = edges.names.length > 0;
    if ((stride > 1 || named) && sharding.first(Direction.IN) == 0) {
      discountLoops(next, edges.pairs, count);
    }
    for (int shard = 0, start = 0; shard < next.length; shard++) {
      int length = next[shard] * stride;
      next[shard] = start;
      start += length;
    }
    if (named) {
      scatter(next, edges.pairs, edges.names, count, edges.sorted);
    } else if (stride == 1) {
      scatter(next, edges.pairs, count, edges.sorted);
    } else {
      scatter(next, edges.pairs, edges.weights, count, edges.sorted);
    }
    Memory.write(edges.sorted, 0, address + slice * sliceBytes, 2 * count * stride);
  }

  /** Returns how many records a shard has. */
  public long records(int shard) {
    if (!totalled) {
      total();
    }
    return totals[shard] / stride;
  }

  private synchronized void total() {
    if (!totalled) {
      Arrays.fill(totals, 0);
      for (int slice = 0; slice < slices; slice++) {
        for (int shard = 0; shard < totals.length; shard++) {
          totals[shard] += ends[slice][shard] - start(slice, shard);
        }
      }
      totalled = true;
    }
  }

  @Override
  public void close() {
    records.close();
  }

  /** Copies {@code length} longs of a shard's records, after the first {@code skipped}. */
  void read(int shard, long skipped, long[] into, int length) {
    long skip = skipped;
    for (int slice = 0, done = 0; done < length; slice++) {
      int from = (int) Math.min(ends[slice][shard], start(slice, shard) + skip);
      int piece = Math.min(length - done, ends[slice][shard] - from);
      Memory.read(address + slice * sliceBytes + (long) from * Long.BYTES, into, done, piece);
      skip -= from - start(slice, shard);
      done += piece;
    }
  }

  private int start(int slice, int shard) {
    return shard == 0 ? 0 : ends[slice][shard - 1];
  }

  private void count(int[] counts, long[] pairs, int edges) {
    int mask = sharding.perDirection() - 1;
    int in = sharding.first(Direction.IN);
    for (int edge = 0; edge < edges; edge++) {
      counts[(int) pairs[edge] & mask]++;
      counts[in + ((int) (pairs[edge] >>> 32) & mask)]++;
    }
  }

  /**
   * Both ends of an undirected loop are one list, in which a weight or an event must count once.
   */
  private void discountLoops(int[] counts, long[] pairs, int edges) {
    for (int edge = 0; edge < edges; edge++) {
      int target = (int) (pairs[edge] >>> 32);
      if (((int) pairs[edge] & ~Records.REMOVED) == target) {
        counts[target & (sharding.perDirection() - 1)]--;
      }
    }
  }

  private void scatter(int[] next, long[] pairs, int edges, long[] out) {
    int mask = sharding.perDirection() - 1;
    int bits = sharding.bits();
    int in = sharding.first(Direction.IN);
    for (int edge = 0; edge < edges; edge++) {
      int source = (int) pairs[edge];
      int target = (int) (pairs[edge] >>> 32);
      int first = next[source & mask]++;
      int second = next[in + (target & mask)]++;
      out[first] = outRecord(source, target, bits);
      out[second] = inRecord(source, target, bits);
    }
  }

  private void scatter(int[] next, long[] pairs, long[] weights, int edges, long[] out) {
    int mask = sharding.perDirection() - 1;
    int bits = sharding.bits();
    int in = sharding.first(Direction.IN);
    for (int edge = 0; edge < edges; edge++) {
      int source = (int) pairs[edge];
      int target = (int) (pairs[edge] >>> 32);
      int first = next[source & mask] += 2;
      out[first - 2] = outRecord(source, target, bits);
      out[first - 1] = weights[edge];
      if (in != 0 || (source & ~Records.REMOVED) != target) {
        int second = next[in + (target & mask)] += 2;
        out[second - 2] = inRecord(source, target, bits);
        out[second - 1] = weights[edge];
      }
    }
  }

  private void scatter(int[] next, long[] pairs, int[] names, int edges, long[] out) {
    int mask = sharding.perDirection() - 1;
    int bits = sharding.bits();
    int in = sharding.first(Direction.IN);
    for (int edge = 0; edge < edges; edge++) {
      int source = (int) pairs[edge] & ~Records.REMOVED;
      int target = (int) (pairs[edge] >>> 32);
      out[next[source & mask]++] = inRecord(names[edge], source, bits);
      if (in != 0 || source != target) {
        out[next[in + (target & mask)]++] = inRecord(names[edge], target, bits);
      }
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
