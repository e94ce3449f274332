package dev.varve.spark;

import dev.varve.spark.rows.VertexCodes;
import org.apache.spark.sql.connector.read.InputPartition;

/**
 * The rows of a part whose position is at least {@code from} and below {@code to}.
 *
 * <pre>
 * | 32 bits: the id of the vertex | 32 bits: a hash of its neighbour |
 * </pre>
 *
 * So a cut may fall inside a hub's list, and means the same however a merge has renumbered it. The
 * position of an event is its time.
 *
 * @param part the store's place in the {@link StoreSet}
 */
public record Slice(int part, long from, long to) implements InputPartition {
  private static final int HASH_BITS = 32;

  /** Returns the position before all of a vertex's list. */
  static long start(int id) {
    return (long) id << HASH_BITS;
  }

  /** Returns the position before which about {@code count} of a vertex's neighbours lie. */
  static long inside(int id, long count, int degree) {
    return start(id) + (count << HASH_BITS) / degree;
  }

  public int firstId() {
    return (int) (from >>> HASH_BITS);
  }

  /** Returns the id after the last that has a part in this slice. */
  public int endId() {
    return (int) Math.ceilDiv(to, start(1));
  }

  public boolean holdsAllOf(int id) {
    return from <= start(id) && start(id + 1) <= to;
  }

  /** Tells whether the edge to the neighbour with this {@linkplain VertexCodes label} is here. */
  public boolean holds(int id, long neighbor) {
    long position = start(id) + (VertexCodes.hash(neighbor) >>> HASH_BITS);
    return from <= position && position < to;
  }
}
