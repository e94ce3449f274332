package dev.varve.chunkstore.events;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** Events of vertices, in columns. Each has the vertex at its other end. */
public final class EventList {
  private int[] neighbors = new int[16];
  private long[] times = new long[16];
  private double[] weights = new double[16];
  private char[] kinds = new char[16];
  private int size;

  public void add(int neighbor, long time, double weight, int kind) {
    if (size == neighbors.length) {
      neighbors = IntArrays.grow(neighbors, size + 1);
      times = Arrays.copyOf(times, neighbors.length);
      weights = Arrays.copyOf(weights, neighbors.length);
      kinds = Arrays.copyOf(kinds, neighbors.length);
    }
    neighbors[size] = neighbor;
    times[size] = time;
    weights[size] = weight;
    kinds[size++] = (char) kind;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public int neighbor(int place) {
    return neighbors[place];
  }

  public long time(int place) {
    return times[place];
  }

  public double weight(int place) {
    return weights[place];
  }

  public int kind(int place) {
    return kinds[place];
  }
}
