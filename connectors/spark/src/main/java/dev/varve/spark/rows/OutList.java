package dev.varve.spark.rows;

import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the out-list of a vertex in place and in pieces. It goes through the runs from the top:
 * what one adds counts unless a higher one removes it.
 */
final class OutList {
  /** One pass over a sparse index costs less than searching it for this share of its entries. */
  private static final int ENTRIES_PER_SEARCH = 16;

  private final Lists[] added;
  private final PlainLists[] removed;
  private final Labels labels;
  private final boolean withWeights;

  // The removed lists of the runs above the current one.
  private final long[] removalStart;
  private final long[] removalAt;
  private final long[] removalEnd;
  private int removals;

  private int rank;
  private int run;
  private long neighbors;

  /** Stands in for that address if the list is compressed. */
  private @Nullable IntSupplier packed;

  private long weights;
  private int left;

  /** Prepares to read the lists of about {@code vertices} vertices. */
  OutList(RunStack stack, Labels labels, boolean withWeights, int vertices) {
    this.labels = labels;
    this.withWeights = withWeights;
    added = stack.runs().stream().map(each -> each.added(Direction.OUT)).toArray(Lists[]::new);
    removed =
        stack.runs().stream().map(each -> each.removed(Direction.OUT)).toArray(PlainLists[]::new);
    removalStart = new long[removed.length];
    removalAt = new long[removed.length];
    removalEnd = new long[removed.length];
    for (int i = 0; i < added.length; i++) {
      prepare(added[i], vertices);
      prepare(removed[i], vertices);
    }
  }

  void open(int rank) {
    this.rank = rank;
    run = added.length;
    removals = 0;
    left = 0;
  }

  /** Tells whether there is more to {@link #read}, though all of that may have been removed. */
  boolean hasMore() {
    while (left == 0 && run > 0) {
      descend();
    }
    return left > 0;
  }

  /** Puts neighbours' labels, and weights, in rows from {@code from} on, and returns their end. */
  int read(long[] targets, double[] targetWeights, int from) {
    int count = Math.min(left, targets.length - from);
    int end =
        removals == 0 && packed == null
            ? readAll(targets, targetWeights, from, count)
            : readSurvivors(targets, targetWeights, from, count);
    neighbors += (long) count * Integer.BYTES;
    weights += (long) count * Double.BYTES;
    left -= count;
    return end;
  }

  private int readAll(long[] targets, double[] targetWeights, int from, int count) {
    labels.ofRanks(neighbors, count, targets, from);
    for (int i = 0; withWeights && i < count; i++) {
      targetWeights[from + i] = weight(i);
    }
    return from + count;
  }

  private int readSurvivors(long[] targets, double[] targetWeights, int from, int count) {
    int row = from;
    for (int i = 0; i < count; i++) {
      int neighbor = packed != null ? packed.getAsInt() : neighbor(i);
      if (!isRemoved(neighbor)) {
        targetWeights[row] = withWeights ? weight(i) : 0;
        targets[row++] = labels.ofRank(neighbor);
      }
    }
    return row;
  }

  /** Neighbours are asked for in rising order, so each removed list is passed once. */
  private boolean isRemoved(int neighbor) {
    for (int i = 0; i < removals; i++) {
      while (removalAt[i] < removalEnd[i] && Memory.getInt(removalAt[i]) < neighbor) {
        removalAt[i] += Integer.BYTES;
      }
      if (removalAt[i] < removalEnd[i] && Memory.getInt(removalAt[i]) == neighbor) {
        return true;
      }
    }
    return false;
  }

  private void descend() {
    if (run < removed.length) {
      noteRemovals(removed[run]);
    }
    Lists lists = added[--run];
    int entry = lists.entry(rank);
    left = entry < 0 ? 0 : lists.degree(entry);
    if (left > 0) {
      neighbors = lists instanceof PlainLists plain ? plain.neighbors(entry) : 0;
      packed = neighbors == 0 ? lists.cursor(entry) : null;
      weights = withWeights ? lists.weights(entry) : 0;
      for (int i = 0; i < removals; i++) {
        removalAt[i] = removalStart[i];
      }
    }
  }

  private void noteRemovals(PlainLists lists) {
    int entry = lists.entry(rank);
    int degree = entry < 0 ? 0 : lists.degree(entry);
    if (degree > 0) {
      removalStart[removals] = lists.neighbors(entry);
      removalEnd[removals] = removalStart[removals] + (long) degree * Integer.BYTES;
      removals++;
    }
  }

  private int neighbor(int place) {
    return Memory.getInt(neighbors + (long) place * Integer.BYTES);
  }

  private double weight(int place) {
    return Memory.getDouble(weights + (long) place * Double.BYTES);
  }

  private static void prepare(Lists lists, int vertices) {
    if (vertices > lists.entries() / ENTRIES_PER_SEARCH) {
      lists.expectManyLookups();
    }
  }
}
