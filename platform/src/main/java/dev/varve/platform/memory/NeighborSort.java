package dev.varve.platform.memory;

import java.util.Arrays;

/**
 * Sorts lists of neighbours for one thread. The JDK's sort is the fastest only at middling lengths:
 * it mispredicts on the short lists that most vertices have, and compares too much on those of
 * hubs.
 */
final class NeighborSort {
  private static final int SHORT = 12;
  private static final int LONG = 1024;
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private int[] spare = {};

  /** Sorts the first ints of an array, of which none is negative. */
  void sort(int[] list, int length) {
    if (length <= SHORT) {
      insertWithoutBranches(list, length);
    } else if (length < LONG) {
      Arrays.sort(list, 0, length);
    } else {
      sortByDigits(list, length);
    }
  }

  private static void insertWithoutBranches(int[] list, int length) {
    for (int next = 1; next < length; next++) {
      int least = list[next];
      for (int at = next; at > 0; at--) {
        list[at] = Math.max(list[at - 1], least);
        least = Math.min(list[at - 1], least);
      }
      list[0] = least;
    }
  }

  private void sortByDigits(int[] list, int length) {
    int bits = 0;
    for (int at = 0; at < length; at++) {
      bits |= list[at];
    }
    spare = spare.length < length ? new int[list.length] : spare;
    int[] from = list;
    int[] to = spare;
    for (int shift = 0; shift < Integer.SIZE && bits >>> shift != 0; shift += DIGIT_BITS) {
      deal(from, to, length, shift);
      to = from;
      from = to == list ? spare : list;
    }
    System.arraycopy(from, 0, list, 0, length);
  }

  private static void deal(int[] from, int[] to, int length, int shift) {
    int[] places = new int[DIGITS + 1];
    for (int at = 0; at < length; at++) {
      places[(from[at] >>> shift & (DIGITS - 1)) + 1]++;
    }
    for (int digit = 1; digit < DIGITS; digit++) {
      places[digit] += places[digit - 1];
    }
    for (int at = 0; at < length; at++) {
      to[places[from[at] >>> shift & (DIGITS - 1)]++] = from[at];
    }
  }
}
