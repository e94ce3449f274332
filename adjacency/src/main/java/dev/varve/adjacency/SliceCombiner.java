package dev.varve.adjacency;

import dev.varve.buffers.SortedBatch;
import dev.varve.chunkstore.Shape;

/**
 * Combines the repeats of an edge within a slice, so that an edge takes room for each slice and not
 * for each event. It remembers an edge until another takes its place, and gives up on a slice whose
 * first edges do not repeat.
 */
final class SliceCombiner {
  private static final int PLACE_BITS = 14;

  /** After this many records it goes on only if a sixty-fourth of them were repeats. */
  private static final int TRIAL = 2048;

  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  private final Shape shape;

  /**
   * Where an edge was last, by its hash. Any place from an earlier slice is found wrong when it is
   * tried.
   */
  private final int[] places = new int[1 << PLACE_BITS];

  SliceCombiner(Shape shape) {
    this.shape = shape;
  }

  /**
   * Moves what is left of the first {@code count} records to the front, and returns their number.
   */
  int combine(SortedBatch.Edges edges, int count) {
    long[] pairs = edges.pairs;
    long[] values = edges.weights;

    int afterRemoval = 0;
    int kept = 0;
    int at = 0;
    for (; at < count && (at != TRIAL || at - kept >= TRIAL / 64); at++) {
      long edge = edge(pairs[at]);
      int slot = (int) ((edge * ODD) >>> (Long.SIZE - PLACE_BITS));
      int place = places[slot];
      if ((int) pairs[at] < 0) {
        afterRemoval = kept + 1;
      } else if (place >= afterRemoval && place < kept && edge(pairs[place]) == edge) {
        absorb(values, place, at);
        continue;
      }
      places[slot] = kept;
      pairs[kept] = pairs[at];
      values[kept++] = values[at];
    }
    System.arraycopy(pairs, at, pairs, kept, count - at);
    System.arraycopy(values, at, values, kept, count - at);
    return kept + count - at;
  }

  private void absorb(long[] values, int earlier, int later) {
    double weight =
        shape
            .combine()
            .apply(
                Double.longBitsToDouble(values[earlier]), Double.longBitsToDouble(values[later]));
    values[earlier] = Double.doubleToRawLongBits(weight);
  }

  private long edge(long pair) {
    return shape.directed() ? pair : Math.min(pair, Long.rotateLeft(pair, Integer.SIZE));
  }
}
