package dev.varve.chunkstore;

import dev.varve.platform.Once;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/**
 * Finds the place of a vertex among some sorted ones. It searches at first, and makes a {@link
 * Presence} once the searches have taken as long as that does.
 */
public final class SortedVertices {
  /** A search takes as long as making that for this many vertices. */
  private static final int VERTICES_PER_SEARCH = 32;

  private final int count;
  private final IntUnaryOperator vertices;
  private final Once<Presence> presence;

  /** Threads race to count, which only puts the moment off. */
  private int searchesLeft;

  public SortedVertices(int count, IntUnaryOperator vertices) {
    this.count = count;
    this.vertices = vertices;
    presence = new Once<>(() -> Presence.of(count, vertices));
    searchesLeft = count / VERTICES_PER_SEARCH;
  }

  /** Returns the first of some places whose value is not below a limit. */
  public static int firstNotBelow(int from, int to, IntToLongFunction rising, long limit) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (rising.applyAsLong(middle) < limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the place of a vertex, or -1. */
  public int place(int vertex) {
    if (searchesLeft <= 0) {
      return presence.get().entry(vertex);
    }
    searchesLeft--;
    int place = firstNotBelow(0, count, vertices::applyAsInt, vertex);
    return place < count && vertices.applyAsInt(place) == vertex ? place : -1;
  }

  long word(int index) {

    return presence.get().word(index);
  }
}
