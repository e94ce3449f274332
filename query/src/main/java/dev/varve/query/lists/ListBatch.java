package dev.varve.query.lists;

import dev.varve.platform.memory.Memory;
import dev.varve.query.parallel.Ranges;

/** Lists, or parts of lists, that are ready to be read in memory. */
public final class ListBatch {
  public static final int CAPACITY = Ranges.BLOCK;

  /** Whose list each one is. */
  public final int[] vertices = new int[CAPACITY];

  public final int[] counts = new int[CAPACITY];
  public final long[] lists = new long[CAPACITY];

  /** Unused unless {@link #weighted}. */
  public final long[] weights;

  public final boolean weighted;

  public int size;

  /** How many lists a pass has got through. */
  public int done;

  /** Keeps the compiler from dropping reads that only warm the cache. */
  @SuppressWarnings("UnusedVariable")
  private int warmed;

  public ListBatch(boolean weighted) {
    this.weighted = weighted;
    weights = new long[weighted ? CAPACITY : 0];
  }

  public void add(int vertex, long list, long weightsAt, int count) {
    vertices[size] = vertex;
    set(size++, list, weightsAt, count);
  }

  public void set(int place, long list, long weightsAt, int count) {
    lists[place] = list;
    counts[place] = count;
    if (weighted) {
      weights[place] = weightsAt;
    }
  }

  /** Returns where the weights of a list are, or 0. */
  public long weightsAt(int place) {
    return weighted ? weights[place] : 0;
  }

  public void replaceByLast(int place) {
    vertices[place] = vertices[--size];
    set(place, lists[size], weightsAt(size), counts[size]);
  }

  /**
   * Starts a pass, and the loading of each list so that the cache misses overlap. Returns the
   * number of neighbours.
   */
  public long start() {
    done = 0;
    int sum = 0;
    long records = 0;
    for (int i = 0; i < size; i++) {
      records += counts[i];
      sum += Memory.getInt(lists[i]) + (weighted ? Memory.getInt(weights[i]) : 0);
    }
    warmed = sum;
    return records;
  }

  public boolean isFull() {
    return size == CAPACITY;
  }

  /** Returns the number of neighbours in all lists. */
  public long records() {
    long records = 0;
    for (int i = 0; i < size; i++) {
      records += counts[i];
    }
    return records;
  }
}
