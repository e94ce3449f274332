package dev.varve.query.lists;

import dev.varve.chunkstore.SortedVertices;
import dev.varve.platform.memory.Memory;
import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * One vertex's lists of one direction in several layers, as rising stretches that stay in place.
 */
final class ListParts {
  /** The addresses of what is left of the current stretch. */
  long start;

  long end;

  // What is left of each list that is not empty.
  private long[] starts = {};
  private long[] ends = {};
  private int parts;

  /** Moves to before the first stretch of a vertex in some layers of a batch. */
  void open(ListBatch[] layers, int from, int to, int place) {
    starts = LongArrays.grow(starts, to - from);
    ends = LongArrays.grow(ends, to - from);
    start = end;
    parts = 0;
    for (int layer = from; layer < to; layer++) {
      starts[parts] = layers[layer].lists[place];
      ends[parts] = starts[parts] + 4L * layers[layer].counts[place];
      parts += layers[layer].counts[place] > 0 ? 1 : 0;
    }
  }

  /** Moves to the next stretch if this one is used up, and tells whether any neighbour is left. */
  boolean fill() {
    if (start == end && parts > 0) {
      int least = 0;
      int limit = Integer.MAX_VALUE;
      for (int part = 1; part < parts; part++) {
        int first = Memory.getInt(starts[part]);
        limit = Math.min(limit, Math.max(first, Memory.getInt(starts[least])));
        least = first < Memory.getInt(starts[least]) ? part : least;
      }
      take(least, limit);
    }
    return start != end;
  }

  private void take(int part, int limit) {
    long list = starts[part];
    int count = (int) ((ends[part] - list) / 4);
    start = list;
    end =
        parts == 1
            ? ends[part]
            : list
                + 4L
                    * SortedVertices.firstNotBelow(
                        1, count, place -> Memory.intAt(list, place), limit);
    starts[part] = end;
    if (end == ends[part]) {
      parts--;
      starts[part] = starts[parts];
      ends[part] = ends[parts];
    }
  }
}
