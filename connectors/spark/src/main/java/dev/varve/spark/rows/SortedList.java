package dev.varve.spark.rows;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.PlainLists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.read.Layers;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.spark.Slice;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a vertex's out-list that a slice holds, in the order of its neighbours' hashes. Runs
 * have it in the order of ranks, which a merge changes, and Spark relies on a task giving the same
 * rows in the same order when it is run again.
 */
final class SortedList {
  /** Shorter lists are sorted by insertion alone. */
  private static final int LEAST_FOR_BUCKETS = 8;

  /** It gives ranks. A reading that is more than its stack has no runs, so there they are ids. */
  private final Cursor cursor;

  /** The lists, if one uncompressed run has them all as they are. */
  private final @Nullable PlainLists plain;

  private final VertexCodes labels;
  private final Slice slice;
  private final boolean withWeights;

  private long[] unsorted = new long[SliceRows.BATCH];
  private double[] weights = new double[SliceRows.BATCH];

  /** A hash's top bits above the neighbour's place in {@link #unsorted}. */
  private long[] entries = new long[SliceRows.BATCH];

  private long[] sorted = new long[SliceRows.BATCH];
  private int[] buckets = new int[SliceRows.BATCH + 1];
  private int size;
  private int next;

  SortedList(Layers layers, VertexCodes labels, Slice slice, boolean withWeights) {
    List<Run> runs = layers.stack().runs();
    cursor = layers.isChanged() ? layers.cursor() : Cursor.byRank(layers.stack());
    plain =
        runs.size() == 1 && runs.getFirst().added(Direction.OUT) instanceof PlainLists lists
            ? lists
            : null;
    this.labels = labels;
    this.slice = slice;
    this.withWeights = withWeights;
  }

  void open(int id, int rank) {
    size = 0;
    next = 0;
    boolean whole = slice.holdsAllOf(id);
    if (plain != null && whole) {
      copy(plain, plain.entry(rank));
    } else if (rank >= 0) {
      cursor.open(Direction.OUT, rank);
      for (int neighbor; (neighbor = cursor.next()) >= 0; ) {
        reserve(size + 1);
        unsorted[size] = labels.ofRank(neighbor);
        weights[size] = cursor.weight();
        size += whole || slice.holds(id, unsorted[size]) ? 1 : 0;
      }
    }
    sort();
  }

  boolean hasMore() {
    return next < size;
  }

  /** Puts neighbours' labels, and weights, in rows from {@code from} on, and returns their end. */
  int read(long[] targets, double[] targetWeights, int from) {
    int count = Math.min(size - next, targets.length - from);
    for (int i = 0; i < count; i++) {
      targets[from + i] = unsorted[(int) sorted[next + i]];
    }
    for (int i = 0; withWeights && i < count; i++) {
      targetWeights[from + i] = weights[(int) sorted[next + i]];
    }
    next += count;
    return from + count;
  }

  private void copy(PlainLists lists, int entry) {
    size = entry < 0 ? 0 : lists.degree(entry);
    if (size > 0) {
      reserve(size);
      labels.ofRanks(lists.neighbors(entry), size, unsorted);
      long from = withWeights ? lists.weights(entry) : 0;
      for (int i = 0; withWeights && i < size; i++) {
        weights[i] = Memory.doubleAt(from, i);
      }
    }
  }

  /** Hashes are even, so a bucket for each neighbour leaves little for the insertion to do. */
  private void sort() {
    long[] first = size < LEAST_FOR_BUCKETS ? sorted : entries;
    for (int i = 0; i < size; i++) {
      // A slice cuts by the hash's upper half, so only the lower one is even within it.
      first[i] = (VertexCodes.hash(unsorted[i]) & Integer.MAX_VALUE) << Integer.SIZE | i;
    }
    if (size >= LEAST_FOR_BUCKETS) {
      distribute();
    }
    for (int i = 1; i < size; i++) {
      long entry = sorted[i];
      int at = i;
      for (; at > 0 && precedes(entry, sorted[at - 1]); at--) {
        sorted[at] = sorted[at - 1];
      }
      sorted[at] = entry;
    }
  }

  private void distribute() {
    Arrays.fill(buckets, 0, size + 1, 0);
    for (int i = 0; i < size; i++) {
      buckets[bucket(entries[i]) + 1]++;
    }
    for (int i = 1; i < size; i++) {
      buckets[i] += buckets[i - 1];
    }
    for (int i = 0; i < size; i++) {
      sorted[buckets[bucket(entries[i])]++] = entries[i];
    }
  }

  private int bucket(long entry) {
    return (int) (((entry >>> Integer.SIZE) * size) >>> (Integer.SIZE - 1));
  }

  private boolean precedes(long entry, long other) {
    return (entry ^ other) >>> Integer.SIZE != 0
        ? entry < other
        : unsorted[(int) entry] < unsorted[(int) other];
  }

  private void reserve(int neighbors) {
    if (neighbors > unsorted.length) {
      grow(Math.max(neighbors, unsorted.length + unsorted.length / 2));
    }
  }

  private void grow(int length) {
    unsorted = Arrays.copyOf(unsorted, length);
    weights = Arrays.copyOf(weights, length);
    entries = new long[length];
    sorted = new long[length];
    buckets = new int[length + 1];
  }
}
