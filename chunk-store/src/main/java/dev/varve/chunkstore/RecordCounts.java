package dev.varve.chunkstore;

import dev.varve.core.Direction;
import dev.varve.platform.IntArray;

/**
 * For each id, a bound on its records in a history. In an undirected graph both directions are one
 * array.
 */
record RecordCounts(IntArray out, IntArray in) {
  IntArray of(Direction direction) {
    return direction == Direction.OUT ? out : in;
  }

  /** Returns the records of a vertex in all stored directions. */
  int degree(int id) {
    return out == in
        ? out.get(id)
        : (int) Math.min(Integer.MAX_VALUE, (long) out.get(id) + in.get(id));
  }

  long total() {
    long total = 0;
    for (int id = 0; id < out.length(); id++) {
      total += degree(id);
    }
    return total;
  }
}
