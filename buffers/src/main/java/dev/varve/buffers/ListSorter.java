package dev.varve.buffers;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.memory.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * Turns a shard's part of a batch into one list for each vertex, for one thread, by a counting sort
 * that keeps the order of a vertex's records. So no branch is taken for each record, only for each
 * list. It sorts on the heap, where a loop is quick also before it is compiled.
 */
public final class ListSorter implements AutoCloseable {
  /**
   * So many records are sorted at a time, which stay in the second cache. A vertex has a list in
   * each such piece.
   */
  public static final int PIECE = 1 << 16;

  /** A pass over all vertices pays from one record for this many, since it finds them in order. */
  private static final int DENSE = 4;

  private final int width;

  /** How many longs a record of a {@link SortedBatch} has. */
  private final int stride;

  private final Scratch lists = new Scratch();
  private long[] records = {};
  private int[] words = {};

  /** By vertex: its number of records, then where its next goes, and between pieces 0. */
  private int[] places = {};

  /** The vertices that have records. */
  private int[] touched = {};

  /** Is shown the vertices of a piece before their lists. */
  @FunctionalInterface
  interface Preview {
    void accept(int[] vertices, int count);
  }

  public ListSorter(boolean weighted) {
    width = Records.width(weighted);
    stride = weighted ? 2 : 1;
  }

  /** Passes on the lists of a shard, whose vertices are numbered below {@code vertices}. */
  public void sort(int shard, SortedBatch batch, int vertices, Overflow sink) {
    sort(shard, batch, vertices, (_, _) -> {}, sink);
  }

  @Override
  public void close() {
    lists.close();
  }

  void sort(int shard, SortedBatch batch, int vertices, Preview preview, Overflow sink) {
    long total = batch.records(shard);
    int most = (int) Math.min(PIECE, total);
    places = IntArrays.grow(places, vertices, 0);
    touched = IntArrays.grow(touched, most + 1, 0);
    words = IntArrays.grow(words, most * width, 0);
    records = LongArrays.grow(records, most * stride, 0);
    for (long done = 0; done < total; done += PIECE) {
      int length = (int) Math.min(PIECE, total - done) * stride;
      batch.read(shard, done * stride, records, length);
      int count =
          length / stride >= vertices / DENSE ? countMany(length, vertices) : countFew(length);
      int size = place(count);
      if (width == 1) {
        scatterPlain(length);
      } else {
        scatterWeighted(length);
      }
      long out = lists.reserve(Overflow.SLACK + (long) size * Integer.BYTES);
      Memory.write(words, 0, out, size);
      preview.accept(touched, count);
      passOn(count, out, sink);
    }
  }

  /** Counts the records, and returns how many vertices they touch, which it finds afterwards. */
  private int countMany(int length, int vertices) {
    for (int at = 0; at < length; at += stride) {
      places[(int) records[at]]++;
    }
    int count = 0;
    for (int local = 0; local < vertices; local++) {
      touched[count] = local;
      count += -places[local] >>> 31;
    }
    return count;
  }

  /** Does the same, but notes each vertex as it comes, which is slower for each record. */
  private int countFew(int length) {
    int count = 0;
    for (int at = 0; at < length; at += stride) {
      int local = (int) records[at];
      touched[count] = local;
      count += (places[local]++ - 1) >>> 31;
    }
    return count;
  }

  /** Turns counts into places, and returns the words of all lists. */
  private int place(int count) {
    int size = 0;
    for (int i = 0; i < count; i++) {
      int length = places[touched[i]] * width;
      places[touched[i]] = size;
      size += length;
    }
    return size;
  }

  private void scatterPlain(int length) {
    int at = 0;
    // Four at a time: a load may have to wait until the address of every earlier store is known.
    for (; at + 4 <= length; at += 4) {
      long a = records[at];
      long b = records[at + 1];
      long c = records[at + 2];
      long d = records[at + 3];
      int first = places[(int) a]++;
      int second = places[(int) b]++;
      int third = places[(int) c]++;
      int fourth = places[(int) d]++;
      words[first] = (int) (a >>> 32);
      words[second] = (int) (b >>> 32);
      words[third] = (int) (c >>> 32);
      words[fourth] = (int) (d >>> 32);
    }
    for (; at < length; at++) {
      words[places[(int) records[at]]++] = (int) (records[at] >>> 32);
    }
  }

  private void scatterWeighted(int length) {
    for (int at = 0; at < length; at += 2) {
      int place = places[(int) records[at]];
      places[(int) records[at]] += 3;
      words[place] = (int) (records[at] >>> 32);
      words[place + 1] = (int) records[at + 1];
      words[place + 2] = (int) (records[at + 1] >>> 32);
    }
  }

  private void passOn(int count, long out, Overflow sink) {
    for (int i = 0, start = 0; i < count; i++) {
      int end = places[touched[i]];
      places[touched[i]] = 0;
      sink.accept(touched[i], out + (long) start * Integer.BYTES, end - start);
      start = end;
    }
  }
}
