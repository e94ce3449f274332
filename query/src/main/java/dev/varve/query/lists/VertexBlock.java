package dev.varve.query.lists;

import dev.varve.query.parallel.Ranges;
import dev.varve.query.state.VertexSet;

/** Some of a block of consecutive vertices, as a few words of a bitmap. */
public final class VertexBlock {
  public final long[] words = new long[Ranges.BLOCK / Long.SIZE];

  /** The number, in a bitmap of all vertices, of the first word. */
  public int first;

  /** How many of the words are in use. */
  public int count;

  /** Moves to the vertices from a multiple of 64 up to {@code to}. The words stay as they are. */
  public void moveTo(int from, int to) {
    first = from >>> 6;
    count = ((to - 1) >>> 6) - first + 1;
  }

  /** Copies the members, and returns their number. */
  public int read(int[] into) {
    int size = 0;
    for (int i = 0; i < count; i++) {
      size = VertexSet.unpack(first + i, words[i], into, size);
    }
    return size;
  }
}
