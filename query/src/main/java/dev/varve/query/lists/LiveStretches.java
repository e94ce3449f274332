package dev.varve.query.lists;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Steps through the stretches of one list that lie between its removed edges. */
final class LiveStretches {
  private static final int[] NOTHING_REMOVED = {Removals.END};

  /** The places at which the current stretch starts and ends. */
  int from;

  int to;

  private final IntArrayList found = new IntArrayList();
  private int[] places = NOTHING_REMOVED;
  private int next;
  private int count;

  /** Moves to before the first stretch of a list, or of a part of one unless {@code whole}. */
  void open(Removals removals, int vertex, long list, int count, boolean whole) {
    this.count = count;
    to = -1;
    next = 0;
    RemovalIndex index = removals.index();
    if (!removals.touches(vertex)) {
      places = NOTHING_REMOVED;
    } else if (index != null && whole) {
      places = index.places(vertex);
      next = index.start(vertex);
    } else {
      found.clear();
      removals.find(vertex, list, count, found);
      places = found.elements();
    }
  }

  /** Moves to the next stretch that is not empty, and tells whether there is one. */
  boolean advance() {
    while (to < count) {
      from = to + 1;
      to = Math.min(count, places[next++]);
      if (to > from) {
        return true;
      }
    }
    return false;
  }
}
