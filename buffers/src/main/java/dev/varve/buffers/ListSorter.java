package dev.varve.buffers;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;

/**
 * Turns a shard's part of a batch into one list for each vertex, by a counting sort that keeps the
 * order of a vertex's records. A batch that is as large as the log lets buffers get would only pass
 * through them; this takes no unpredictable branch, and stays in one thread's cache.
 */
public final class ListSorter implements AutoCloseable {
  /** A pass over all vertices pays from one record for this many. */
  private static final int DENSE = 2;

  private final int width;
  private final int recordBytes;
  private final Scratch lists = new Scratch();

  /** By vertex: its number of records, then where its next goes, and between shards 0. */
  private int[] places = {};

  /** The vertices that have records. */
  private int[] touched = {};

  /** Keeps the compiler from dropping loads that only warm the cache. */
  int warmed;

  public ListSorter(boolean weighted) {
    width = Records.width(weighted);
    recordBytes = (width + 1) * Integer.BYTES;
  }

  /** Passes on the lists of a shard, whose vertices are numbered below {@code vertices}. */
  public void sort(int shard, Partition batch, int vertices, Overflow overflow) {
    if (places.length < vertices) {
      places = new int[vertices + vertices / 4];
      touched = new int[places.length + 1];
    }
    warmed += batch.warm(shard);
    int count =
        batch.records(shard) >= vertices / DENSE
            ? countMany(shard, batch, vertices)
            : countFew(shard, batch);
    long out = lists.reserve(Overflow.SLACK + (long) place(count) * Integer.BYTES);
    for (int slice = 0; slice < batch.slices(); slice++) {
      if (width == 1) {
        scatterPlain(batch.from(slice, shard), batch.to(slice, shard), out);
      } else {
        scatterWeighted(batch.from(slice, shard), batch.to(slice, shard), out);
      }
    }
    passOn(count, out, overflow);
  }

  @Override
  public void close() {
    lists.close();
  }

  /** Counts the records, and returns how many vertices they touch, which it finds afterwards. */
  private int countMany(int shard, Partition batch, int vertices) {
    for (int slice = 0; slice < batch.slices(); slice++) {
      count(batch.from(slice, shard), batch.to(slice, shard));
    }
    int count = 0;
    for (int local = 0; local < vertices; local++) {
      touched[count] = local;
      count += -places[local] >>> 31;
    }
    return count;
  }

  /** Does the same, but notes each vertex as it comes, which is slower for each record. */
  private int countFew(int shard, Partition batch) {
    int count = 0;
    for (int slice = 0; slice < batch.slices(); slice++) {
      for (long at = batch.from(slice, shard), to = batch.to(slice, shard);
          at < to;
          at += recordBytes) {
        int local = Memory.getInt(at);
        touched[count] = local;
        count += (places[local]++ - 1) >>> 31;
      }
    }
    return count;
  }

  private void count(long from, long to) {
    int[] counts = places;
    for (long at = from; at < to; at += recordBytes) {
      counts[Memory.getInt(at)]++;
    }
  }

  /** Turns counts into places, and returns the words of all lists. */
  private int place(int count) {
    int words = 0;
    for (int i = 0; i < count; i++) {
      int records = places[touched[i]];
      places[touched[i]] = words;
      words += records * width;
    }
    return words;
  }

  private void scatterPlain(long from, long to, long out) {
    int[] next = places;
    long at = from;
    // Four at a time: a load may have to wait until the address of every earlier store is known.
    for (; at + 4 * Long.BYTES <= to; at += 4 * Long.BYTES) {
      long a = Memory.getLong(at);
      long b = Memory.getLong(at + 8);
      long c = Memory.getLong(at + 16);
      long d = Memory.getLong(at + 24);
      long first = next[(int) a]++;
      long second = next[(int) b]++;
      long third = next[(int) c]++;
      long fourth = next[(int) d]++;
      Memory.putInt(out + first * Integer.BYTES, (int) (a >>> 32));
      Memory.putInt(out + second * Integer.BYTES, (int) (b >>> 32));
      Memory.putInt(out + third * Integer.BYTES, (int) (c >>> 32));
      Memory.putInt(out + fourth * Integer.BYTES, (int) (d >>> 32));
    }
    for (; at < to; at += Long.BYTES) {
      long pair = Memory.getLong(at);
      Memory.putInt(out + (long) next[(int) pair]++ * Integer.BYTES, (int) (pair >>> 32));
    }
  }

  private void scatterWeighted(long from, long to, long out) {
    for (long at = from; at < to; at += 2 * Long.BYTES) {
      long pair = Memory.getLong(at);
      long record = out + (long) places[(int) pair] * Integer.BYTES;
      places[(int) pair] += 3;
      Memory.putInt(record, (int) (pair >>> 32));
      Memory.putLong(record + Integer.BYTES, Memory.getLong(at + Long.BYTES));
    }
  }

  private void passOn(int count, long out, Overflow overflow) {
    for (int i = 0, start = 0; i < count; i++) {
      int end = places[touched[i]];
      places[touched[i]] = 0;
      overflow.accept(touched[i], out + (long) start * Integer.BYTES, end - start);
      start = end;
    }
  }
}
