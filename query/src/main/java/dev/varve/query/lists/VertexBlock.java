package dev.varve.query.lists;

import dev.varve.query.parallel.Ranges;

/** Some of a block of consecutive vertices, as a few words of a bitmap. */
public final class VertexBlock {
  public final long[] words = new long[Ranges.BLOCK / Long.SIZE + 1];

  /** The number, in a bitmap of all vertices, of the first word. */
  public int first;

  /** How many of the words are in use. */
  public int count;

  /** Takes the members of a bitmap that lie in a range. */
  public void moveTo(int from, int to, long[] bits) {
    first = from >>> 6;
    count = ((to - 1) >>> 6) - first + 1;
    System.arraycopy(bits, first, words, 0, count);
    words[0] &= -1L << from;
    words[count - 1] &= -1L >>> -to;
  }
}
