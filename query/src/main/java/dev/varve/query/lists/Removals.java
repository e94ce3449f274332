package dev.varve.query.lists;

import dev.varve.chunkstore.PackedLists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.platform.memory.Raw;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.jspecify.annotations.Nullable;

/**
 * The edges of one layer that higher runs remove. They are given as places in the layer's lists, so
 * that a loop steps over them without comparing any neighbours.
 */
public final class Removals {
  /** Removes nothing. */
  public static final Removals NONE = new Removals(new PlainLists[0], null);

  /** Follows the places of a list, and is beyond all of them. */
  static final int END = Integer.MAX_VALUE;

  private final PlainLists[] above;
  private final @Nullable RemovalIndex index;

  /** Takes those removed lists of higher runs that are not empty. */
  Removals(PlainLists[] above, @Nullable RemovalIndex index) {
    this.above = above;
    this.index = index;
  }

  public boolean isEmpty() {
    return above.length == 0;
  }

  /** Returns a bound on the number of removed edges. */
  public long count() {
    long count = 0;
    for (PlainLists removed : above) {
      count += removed.records();
    }
    return count;
  }

  /** Tells whether a vertex may have lost an edge. */
  public boolean touches(int vertex) {
    return (touched(vertex >>> 6) & 1L << vertex) != 0;
  }

  /** Tells the same of the 64 vertices in a word of a bitmap. */
  public long touched(int word) {
    long touched = 0;
    for (PlainLists removed : above) {
      touched |= removed.present(word);
    }
    return touched;
  }

  /** Returns the same removals with their places in whole lists known beforehand. */
  public Removals with(RemovalIndex known) {
    return new Removals(above, known);
  }

  @Nullable RemovalIndex index() {
    return index;
  }

  /** Appends the rising places of the removed edges in a list or a part of one, and then END. */
  void find(int vertex, long list, int count, IntArrayList places) {
    int first = places.size();
    int contributors = 0;
    for (PlainLists removed : above) {
      int entry = count == 0 ? -1 : removed.entry(vertex);
      if (entry >= 0) {
        intersect(removed.neighbors(entry), removed.degree(entry), list, count, places);
        contributors++;
      }
    }
    if (contributors > 1) {
      // Two runs may remove the same edge, which makes an empty stretch between equal places.
      IntArrays.unstableSort(places.elements(), first, places.size());
    }
    places.add(END);
  }

  /** Does the same for a whole list that is compressed. */
  void find(int vertex, PackedLists lists, IntArrayList places) {
    int first = places.size();
    for (PlainLists removed : above) {
      int entry = vertex < lists.entries() ? removed.entry(vertex) : -1;
      for (int i = 0; entry >= 0 && i < removed.degree(entry); i++) {
        int place = lists.find(vertex, Raw.intAt(removed.neighbors(entry), i));
        if (place >= 0) {
          places.add(place);
        }
      }
    }
    IntArrays.unstableSort(places.elements(), first, places.size());
    places.add(END);
  }

  /** A removed edge may be another layer's, or in another part of the list. */
  private static void intersect(
      long removed, int removals, long list, int count, IntArrayList places) {
    int place = 0;
    for (int i = firstNotBelow(Raw.intAt(list), removed, 0, removals); i < removals; i++) {
      int neighbor = Raw.intAt(removed, i);
      place = firstNotBelow(neighbor, list, place, count);
      if (place == count) {
        return;
      } else if (Raw.intAt(list, place) == neighbor) {
        places.add(place);
      }
    }
  }

  /** Searches a sorted list from a place on, in time that grows with the logarithm of the way. */
  static int firstNotBelow(int limit, long list, int from, int count) {
    int low = from;
    int high = from;
    for (long step = 1; high < count && Raw.intAt(list, high) < limit; step *= 2) {
      low = high + 1;
      high = (int) Math.min(count, high + step);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Raw.intAt(list, middle) < limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
