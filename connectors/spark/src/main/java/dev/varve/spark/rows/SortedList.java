package dev.varve.spark.rows;

import dev.varve.chunkstore.events.Projection;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import dev.varve.spark.Slice;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The part of a vertex's out-list that a slice holds, in the order of its neighbours' hashes. Runs
 * have it in the order of ranks, which a merge changes, and Spark relies on a task giving the same
 * rows in the same order when it is run again.
 */
final class SortedList {
  /** Shorter lists are sorted by insertion alone. */
  private static final int LEAST_FOR_BUCKETS = 8;

  private final OutList list;
  private final @Nullable Projection range;
  private final Labels labels;
  private final Records projected = new Records(true);
  private final Slice slice;
  private final boolean withWeights;

  private long[] unsorted = new long[Rows.BATCH];
  private double[] weights = new double[Rows.BATCH];

  /** A hash's top bits above the neighbour's place in {@link #unsorted}. */
  private long[] entries = new long[Rows.BATCH];

  private long[] sorted = new long[Rows.BATCH];
  private int[] buckets = new int[Rows.BATCH + 1];
  private int size;
  private int next;

  /** Reads {@code range} if there is one, and else {@code list}. */
  SortedList(
      OutList list, @Nullable Projection range, Labels labels, Slice slice, boolean withWeights) {
    this.list = list;
    this.range = range;
    this.labels = labels;
    this.slice = slice;
    this.withWeights = withWeights;
  }

  void open(int id, int rank) {
    size = 0;
    next = 0;
    boolean whole = slice.holdsAllOf(id);
    if (range != null) {
      projected.clear();
      range.read(Direction.OUT, id, projected);
      for (int i = 0; i < projected.size(); i++) {
        if (size == unsorted.length) {
          grow();
        }
        unsorted[size] = labels.ofId(projected.neighbor(i));
        weights[size] = projected.weight(i);
        size = whole ? size + 1 : keepSlice(id, size + 1);
      }
      sort();
      return;
    }
    for (list.open(rank); list.hasMore(); ) {
      if (size == unsorted.length) {
        grow();
      }
      int end = list.read(unsorted, weights, size);
      size = whole ? end : keepSlice(id, end);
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

  private int keepSlice(int id, int end) {
    int kept = size;
    for (int i = size; i < end; i++) {
      unsorted[kept] = unsorted[i];
      weights[kept] = weights[i];
      kept += slice.holds(id, unsorted[i]) ? 1 : 0;
    }
    return kept;
  }

  /** Hashes are even, so a bucket for each neighbour leaves little for the insertion to do. */
  private void sort() {
    long[] first = size < LEAST_FOR_BUCKETS ? sorted : entries;
    for (int i = 0; i < size; i++) {
      // A slice cuts by the hash's upper half, so only the lower one is even within it.
      first[i] = (Labels.hash(unsorted[i]) & Integer.MAX_VALUE) << Integer.SIZE | i;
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

  private void grow() {
    int length = size + size / 2;
    unsorted = Arrays.copyOf(unsorted, length);
    weights = Arrays.copyOf(weights, length);
    entries = new long[length];
    sorted = new long[length];
    buckets = new int[length + 1];
  }
}
