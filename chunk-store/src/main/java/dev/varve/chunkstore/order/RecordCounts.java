package dev.varve.chunkstore.order;

import dev.varve.chunkstore.history.IdTable;
import dev.varve.core.Direction;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;

/**
 * For each id, a bound on its records in a history. In an undirected graph both directions are one
 * array.
 */
public final class RecordCounts {

  private final IdTable outTable;
  private final IdTable inTable;
  private final IntArray out;
  private final IntArray in;
  private long total = -1;

  /** Takes dense tables. */
  public RecordCounts(IdTable out, IdTable in) {
    outTable = out;
    inTable = in;
    this.out = out.array();
    this.in = in.array();
  }

  public IdTable table(Direction direction) {
    return direction == Direction.OUT ? outTable : inTable;
  }

  public IntArray of(Direction direction) {
    return direction == Direction.OUT ? out : in;
  }

  /** Returns the records of a vertex in all stored directions. */
  public int degree(int id) {
    return out == in
        ? out.get(id)
        : (int) Math.min(Integer.MAX_VALUE, (long) out.get(id) + in.get(id));
  }

  long total() {
    if (total < 0) {
      total = sum(out) + (out == in ? 0 : sum(in));
    }
    return total;
  }

  /** Copies blocks to the heap, where the loop is quick also before it is compiled. */
  private static long sum(IntArray counts) {
    int[] block = new int[1 << 12];
    long sum = 0;
    for (long from = 0; from < counts.length(); from += block.length) {
      int count = (int) Math.min(block.length, counts.length() - from);
      Memory.read(counts.address() + from * Integer.BYTES, block, 0, count);
      for (int i = 0; i < count; i++) {
        sum += block[i];
      }
    }
    return sum;
  }
}
