package dev.varve.chunkstore.write;

import dev.varve.chunkstore.order.DegreeSort;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Orders in which the lists of one direction are placed, so that a traversal finds in one chunk
 * what it needs at one time. A vertex's popularity is its degree in the other direction: how often
 * a traversal may reach it.
 */
final class ListOrder {
  /** ChunkGraph stops searching when this share is placed; the rest fills fragments. */
  private static final double SEARCHED_SHARE = 0.95;

  /**
   * The shortest lists make bins with 1/64, 1/32, ... 1/4 of the edges; the rest is the first bin.
   */
  private static final int SMALL_BINS = 5;

  private final Staging lists;
  private final StagedLists staged;
  private final IntArray order;
  private final BitSet placed = new BitSet();
  private int count;

  private ListOrder(Staging lists) {
    this.lists = lists;
    staged = new StagedLists(lists);
    order = new IntArray(lists.entries());
  }

  /** ChunkGraph's order: searches of two levels, each from the most popular vertex that is left. */
  static IntArray twoLevelSearches(Staging lists, IntUnaryOperator popularity) {
    ListOrder search = new ListOrder(lists);
    try (StagedLists _ = search.staged;
        IntArray roots = DegreeSort.falling(lists.entries(), popularity)) {
      for (int i = 0; i < lists.entries(); i++) {
        int root = roots.get(i);
        if (search.place(root) && search.count < SEARCHED_SHARE * lists.entries()) {
          int first = search.count;
          search.placeNeighbors(root);
          for (int at = first, end = search.count; at < end; at++) {
            search.placeNeighbors(search.order.get(at));
          }
        }
      }
    }
    return search.order;
  }

  /**
   * IOE-Order: breadth first and popularity second, then split into bins by falling list length.
   */
  static IntArray binnedBreadthFirst(Staging lists, IntUnaryOperator popularity) {
    ListOrder search = new ListOrder(lists);
    try (StagedLists _ = search.staged;
        IntArray roots = DegreeSort.falling(lists.entries(), popularity);
        IntArray searched = search.order) {
      for (int i = 0; i < lists.entries(); i++) {
        int first = search.count;
        search.place(roots.get(i));
        while (first < search.count) {
          int end = search.count;
          search.expandByPopularity(first, end, popularity);
          first = end;
        }
      }
      return binned(lists, searched);
    }
  }

  private void expandByPopularity(int from, int to, IntUnaryOperator popularity) {
    long[] level = new long[to - from];
    for (int i = 0; i < level.length; i++) {
      level[i] = (long) -popularity.applyAsInt(order.get(from + i)) << 32 | order.get(from + i);
    }
    Arrays.sort(level);
    for (long vertex : level) {
      placeNeighbors((int) vertex);
    }
  }

  private static IntArray binned(Staging lists, IntArray searched) {
    int[] longest = binLimits(lists);
    IntUnaryOperator binOfPosition =
        position -> {
          int bin = 0;
          while (bin < SMALL_BINS && lists.degree(searched.get(position)) > longest[bin]) {
            bin++;
          }
          return bin;
        };
    IntArray order = DegreeSort.falling(lists.entries(), binOfPosition);
    for (int i = 0; i < lists.entries(); i++) {
      order.set(i, searched.get(order.get(i)));
    }
    return order;
  }

  /** Returns the longest list of each small bin. */
  private static int[] binLimits(Staging lists) {
    long total = 0;
    for (int entry = 0; entry < lists.entries(); entry++) {
      total += lists.degree(entry);
    }
    int[] longest = new int[SMALL_BINS];
    try (IntArray byLength = DegreeSort.falling(lists.entries(), lists::degree)) {
      int next = lists.entries() - 1;
      long covered = 0;
      int length = 0;
      for (int bin = 0; bin < SMALL_BINS; bin++) {
        for (long end = covered + (total >> (SMALL_BINS + 1 - bin));
            covered < end && next >= 0;
            next--) {
          length = lists.degree(byLength.get(next));
          covered += length;
        }
        longest[bin] = length;
      }
    }
    return longest;
  }

  private void placeNeighbors(int vertex) {
    long neighbors = staged.read(vertex);
    for (long i = 0, degree = lists.degree(vertex); i < degree; i++) {
      place(Memory.getInt(neighbors + i * Integer.BYTES));
    }
  }

  private boolean place(int vertex) {
    if (placed.get(vertex)) {
      return false;
    }
    placed.set(vertex);
    order.set(count++, vertex);
    return true;
  }
}
