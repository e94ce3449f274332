package dev.varve.query.state;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;

/**
 * Ids by rising key. An id may be in it more than once. fastutil's heaps hold one primitive, and
 * would look the other up at each comparison.
 */
public final class MinHeap {
  private double[] keys = new double[16];
  private int[] ids = new int[16];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public int size() {
    return size;
  }

  public void add(double key, int id) {
    if (size == ids.length) {
      keys = DoubleArrays.grow(keys, size + 1);
      ids = Arrays.copyOf(ids, keys.length);
    }
    rise(size++, key, id);
  }

  public double leastKey() {
    return keys[0];
  }

  /** Moves the hole down to a leaf, where the last entry most likely belongs. */
  public int take() {
    int least = ids[0];
    int hole = 0;
    size--;
    while (hole < size / 2) {
      int child = 2 * hole + 1;
      child += keys[child + 1] < keys[child] ? 1 : 0;
      keys[hole] = keys[child];
      ids[hole] = ids[child];
      hole = child;
    }
    if (hole < size) {
      rise(hole, keys[size], ids[size]);
    }
    return least;
  }

  private void rise(int from, double key, int id) {
    int hole = from;
    for (; hole > 0 && keys[(hole - 1) / 2] > key; hole = (hole - 1) / 2) {
      keys[hole] = keys[(hole - 1) / 2];
      ids[hole] = ids[(hole - 1) / 2];
    }
    keys[hole] = key;
    ids[hole] = id;
  }
}
