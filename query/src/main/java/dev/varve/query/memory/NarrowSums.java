package dev.varve.query.memory;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.platform.memory.Raw;
import dev.varve.query.lists.NeighborSums;

/** The loops of a {@link SumPass} over {@link NarrowWeights}. Terms are floats too. */
final class NarrowSums {
  private NarrowSums() {}

  /** Adds up a series of lists of one length, whose weights lie as they do. */
  static void add(
      long terms, long list, long weights, int count, double[] totals, int first, int length) {
    if (count > IndexEntry.INLINE) {
      for (int i = 0; i < length; i++) {
        totals[first + i] = sum(terms, list + 4L * count * i, weights + 4L * count * i, count);
      }
      return;
    }
    for (int nth = 0; nth < count; nth++) {
      addAcross(terms, list + 4L * nth, weights + 4L * nth, totals, first, length);
    }
  }

  /** Takes one neighbour from each of many lists that are inside their entries. */
  private static void addAcross(
      long terms, long list, long weights, double[] totals, int first, int length) {
    for (int i = 0; i < length; i++) {
      totals[first + i] +=
          (double) Raw.floatAt(terms, Raw.intAt(list + (long) i * IndexEntry.BYTES))
              * Raw.floatAt(weights, i * IndexEntry.INLINE);
    }
  }

  private static double sum(long terms, long list, long weights, int count) {
    double total = NeighborSums.NOTHING;
    long at = list;
    long by = weights;
    for (long end = list + 4L * (count & -4); at != end; at += 16, by += 16) {
      total +=
          (product(terms, at, by, 0) + product(terms, at, by, 1))
              + (product(terms, at, by, 2) + product(terms, at, by, 3));
    }
    if ((count & 2) != 0) {
      total += product(terms, at, by, 0) + product(terms, at, by, 1);
      at += 8;
      by += 8;
    }
    return (count & 1) != 0 ? total + product(terms, at, by, 0) : total;
  }

  private static double product(long terms, long list, long weights, int place) {
    return (double) Raw.floatAt(terms, Raw.intAt(list, place)) * Raw.floatAt(weights, place);
  }
}
