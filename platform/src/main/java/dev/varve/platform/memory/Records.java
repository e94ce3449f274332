package dev.varve.platform.memory;

import dev.varve.core.Combine;
import dev.varve.core.TooLargeException;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * A growable list of the records of one vertex, oldest first: the currency between the tiers.
 *
 * <p>A record is a word with a neighbour's number, whose top bit marks a removal. In a weighted
 * store two more words follow with the weight.
 */
public final class Records {
  /** Joined to a neighbour: the edge to it is removed. */
  public static final int REMOVED = Integer.MIN_VALUE;

  private static final int MAX_WORDS = Integer.MAX_VALUE - 8;

  private final int width;
  private int[] words = new int[64];
  private int length;
  private long[] order = {};
  private final NeighborSort sort = new NeighborSort();

  public Records(boolean weighted) {
    width = width(weighted);
  }

  /** Returns the words in a record. */
  public static int width(boolean weighted) {
    return weighted ? 3 : 1;
  }

  public boolean weighted() {
    return width > 1;
  }

  /** Returns the number of records. */
  public int size() {
    return width == 1 ? length : length / 3;
  }

  /** Returns the number of words. */
  public int length() {
    return length;
  }

  public int word(int index) {
    return words[index];
  }

  /** Copies all words to native memory. */
  public void copyTo(long address) {
    Memory.write(words, 0, address, length);
  }

  /** Overwrites words, from number {@code at} on, with those in native memory. */
  public void put(int at, long address, int count) {
    Memory.read(address, words, at, count);
  }

  /** Copies words from one place to another, which may overlap. */
  public void move(int from, int to, int count) {
    System.arraycopy(words, from, words, to, count);
  }

  public int neighbor(int record) {
    return words[record * width] & ~REMOVED;
  }

  public boolean removes(int record) {
    return words[record * width] < 0;
  }

  /** Returns the weight of a record: 1 in an unweighted store. */
  public double weight(int record) {
    return width == 1 ? 1 : weightAt(words, record * width);
  }

  /** Tells whether a resolved list has a record for {@code neighbor}. */
  public boolean contains(int neighbor) {
    return indexOf(neighbor) >= 0;
  }

  /** Returns the number of the record for {@code neighbor} in a resolved list, or -1. */
  public int indexOf(int neighbor) {
    int low = 0;
    for (int high = size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (neighbor(middle) < neighbor) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < size() && neighbor(low) == neighbor ? low : -1;
  }

  public void clear() {
    length = 0;
  }

  /** Keeps the first {@code length} words. */
  public void truncate(int length) {
    this.length = length;
  }

  /** Adds room for {@code more} words, and returns the index of the first. */
  public int extend(int more) {
    if (more > words.length - length) {
      long needed = (long) length + more;
      if (needed > MAX_WORDS) {
        throw new TooLargeException("one vertex has more records than an array can hold");
      }
      words = IntArrays.grow(words, (int) needed, length);
    }
    length += more;
    return length - more;
  }

  /** Appends {@code count} words from native memory. */
  public void append(long address, int count) {
    put(extend(count), address, count);
  }

  /** Appends a record; {@code word} is a neighbour, with or without {@link #REMOVED}. */
  public void add(int word, double weight) {
    int at = extend(width);
    words[at] = word;
    if (width > 1) {
      long bits = Double.doubleToRawLongBits(weight);
      words[at + 1] = (int) bits;
      words[at + 2] = (int) (bits >>> 32);
    }
  }

  /**
   * Replaces the neighbours, from record {@code from} on, by what {@code numbers} makes of them.
   */
  public void translate(int from, IntUnaryOperator numbers) {
    for (int at = from * width; at < length; at += width) {
      words[at] = numbers.applyAsInt(words[at] & ~REMOVED) | (words[at] & REMOVED);
    }
  }

  /** Drops the records whose neighbour is {@code gone}. */
  public void dropIf(IntPredicate gone) {
    int kept = 0;
    for (int at = 0; at < length; at += width) {
      if (!gone.test(words[at] & ~REMOVED)) {
        move(at, kept, width);
        kept += width;
      }
    }
    length = kept;
  }

  /** Drops the records that remove an edge. */
  public void dropRemovals() {
    int kept = 0;
    for (int at = 0; at < length; at += width) {
      if (words[at] >= 0) {
        for (int word = 0; word < width; word++) {
          words[kept++] = words[at + word];
        }
      }
    }
    length = kept;
  }

  /**
   * Sorts by neighbour and keeps only the newest record of each. Returns whether any of those may
   * be a removal.
   */
  public boolean resolve() {
    int signs = 0;
    int falls = 0;
    for (int at = 0, before = -1; at < length; at += width) {
      int word = words[at];
      signs |= word;
      falls |= (word & ~REMOVED) - 1 - before;
      before = word & ~REMOVED;
    }
    if (falls >= 0) {
      return signs < 0;
    }
    if (width == 1 && signs >= 0) {
      resolveAdds(words);
    } else {
      resolveInOrder();
    }
    return signs < 0;
  }

  /**
   * Sorts by neighbour, and leaves of each its last removal, if any, and then one record for all
   * that was added since. Returns whether there may be a removal.
   */
  public boolean resolve(Combine rule) {
    if (rule == Combine.LAST || length <= width) {
      return resolve();
    }
    int count = sortIntoOrder();
    int[] old = Arrays.copyOf(words, length);
    length = 0;
    boolean anyRemoval = false;
    for (int first = 0, end = 0; first < count; first = end) {
      int neighbor = (int) (order[first] >>> 32);
      int since = first;
      for (; end < count && order[end] >>> 32 == neighbor; end++) {
        since = (order[end] & 1) != 0 ? end + 1 : since;
      }
      if (since > first) {
        add(neighbor | REMOVED, 0);
        anyRemoval = true;
      }
      if (since < end) {
        double weight = weightAt(old, ((int) order[since] >>> 1) * width);
        while (++since < end) {
          weight = rule.apply(weight, weightAt(old, ((int) order[since] >>> 1) * width));
        }
        add(neighbor, weight);
      }
    }
    return anyRemoval;
  }

  /** Reduces a history to the neighbours that it leaves, sorted. */
  public void resolveToLive() {
    resolveToLive(Combine.LAST);
  }

  /** Does the same, with weights that combine. */
  public void resolveToLive(Combine rule) {
    if (resolve(rule)) {
      dropRemovals();
    }
  }

  /** Among plain adds it does not matter which came last. */
  private void resolveAdds(int[] list) {
    sort.sort(list, length);
    int kept = Math.min(1, length);
    for (int at = 1; at < length; at++) {
      int neighbor = list[at];
      list[kept] = neighbor;
      kept += neighbor != list[kept - 1] ? 1 : 0;
    }
    length = kept;
  }

  private static double weightAt(int[] words, int at) {
    return Double.longBitsToDouble(
        (long) words[at + 2] << 32 | Integer.toUnsignedLong(words[at + 1]));
  }

  /**
   * Fills {@link #order} with neighbour, place and sign of each record, and returns their number.
   */
  private int sortIntoOrder() {
    int count = size();
    order = LongArrays.grow(order, count, 0);
    for (int record = 0; record < count; record++) {
      order[record] =
          (long) neighbor(record) << 32 | (long) record << 1 | words[record * width] >>> 31;
    }
    Arrays.sort(order, 0, count);
    return count;
  }

  private void resolveInOrder() {
    int count = sortIntoOrder();
    int[] old = width == 1 ? words : Arrays.copyOf(words, length);
    length = 0;
    for (int i = 0; i < count; i++) {
      if (i + 1 == count || order[i + 1] >>> 32 != order[i] >>> 32) {
        words[length++] = (int) (order[i] >>> 32) | (int) order[i] << 31;
        if (width > 1) {
          int at = ((int) order[i] >>> 1) * width;
          words[length++] = old[at + 1];
          words[length++] = old[at + 2];
        }
      }
    }
  }
}
