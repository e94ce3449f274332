package dev.varve.query.engine;

import dev.varve.query.state.Raw;

/**
 * Merges the added and removed lists of one vertex, given from the lowest run up, without copying:
 * it yields the stretches of added lists that survive, in sorted order.
 */
final class Merge {
  /** No vertex has this number. */
  private static final int END = Integer.MAX_VALUE;

  private static final int CACHE_LINE = 64;

  /** The current stretch. */
  long start;

  long end;

  private final long[] ats;
  private final long[] ends;
  private final int[] heads;
  private final boolean[] removes;
  private int lists;

  Merge(int runs) {
    ats = new long[2 * runs];
    ends = new long[2 * runs];
    heads = new int[2 * runs];
    removes = new boolean[2 * runs];
  }

  void clear() {
    lists = 0;
  }

  /** Lays a list, which is not empty, on top of the others. */
  void lay(long list, int count, boolean removed) {
    ends[lists] = list + 4L * count;
    removes[lists] = removed;
    moveTo(lists++, list);
  }

  /** Moves to the next stretch, of at most {@code longest} neighbours, if there is one. */
  boolean advance(int longest) {
    while (true) {
      int top = -1;
      int least = END;
      for (int i = 0; i < lists; i++) {
        if (heads[i] <= least) {
          least = heads[i];
          top = i;
        }
      }
      if (least == END) {
        return false;
      }
      // The topmost list with the least neighbour decides it, up to the next head of another.
      int limit = END;
      for (int i = 0; i < lists; i++) {
        if (i != top) {
          if (heads[i] == least) {
            moveTo(i, ats[i] + 4);
          }
          limit = Math.min(limit, heads[i]);
        }
      }
      start = ats[top];
      end = firstNotBelow(limit, start + 4, Math.min(ends[top], start + 4L * longest));
      moveTo(top, end);
      if (!removes[top]) {
        return true;
      }
    }
  }

  private void moveTo(int list, long at) {
    ats[list] = at;
    heads[list] = at < ends[list] ? Raw.intAt(at) : END;
  }

  /** Strides forward rather than bisecting: the lines that it touches are about to be read. */
  private static long firstNotBelow(int limit, long from, long to) {
    if (limit == END) {
      return to;
    }
    long at = from;
    while (at + CACHE_LINE < to && Raw.intAt(at + CACHE_LINE) < limit) {
      at += CACHE_LINE;
    }
    while (at < to && Raw.intAt(at) < limit) {
      at += 4;
    }
    return at;
  }
}
