package dev.varve.chunkstore;

import java.util.function.IntUnaryOperator;

/** A bit for each vertex that has an entry, with running counts that turn it into the entry. */
public final class Presence {
  private final long[] bits;
  private final int[] entriesBefore;

  public Presence(long[] bits) {
    this.bits = bits;
    entriesBefore = new int[bits.length];
    for (int word = 1; word < bits.length; word++) {
      entriesBefore[word] = entriesBefore[word - 1] + Long.bitCount(bits[word - 1]);
    }
  }

  public int entry(int vertex) {
    int word = vertex >>> 6;
    if (word >= bits.length || (bits[word] & 1L << vertex) == 0) {
      return -1;
    }
    return entriesBefore[word] + Long.bitCount(bits[word] & ((1L << vertex) - 1));
  }

  long word(int index) {
    return index < bits.length ? bits[index] : 0;
  }

  /** Takes so many vertices, which rise with their entries. */
  public static Presence of(int entries, IntUnaryOperator vertices) {
    long[] bits = new long[entries == 0 ? 0 : vertices.applyAsInt(entries - 1) / Long.SIZE + 1];
    for (int entry = 0; entry < entries; entry++) {
      int vertex = vertices.applyAsInt(entry);
      bits[vertex / Long.SIZE] |= 1L << vertex;
    }
    return new Presence(bits);
  }
}
