package dev.varve.pmemstore;

import dev.varve.platform.memory.IntTable;
import dev.varve.platform.memory.Slab;
import java.util.function.LongUnaryOperator;

/**
 * Where the lines of one shard are: stretches of its arena, oldest first. One thread adds, and
 * others may meanwhile read those that end below a tail that they know.
 */
final class LineRanges {
  /** For each stretch, the number of the line after its last, and then how many lines it has. */
  private final IntTable table;

  private int count;

  LineRanges(Slab slab) {
    this(new IntTable(slab));
  }

  private LineRanges(IntTable table) {
    this.table = table;
  }

  /** See {@link IntTable#moved}. */
  LineRanges moved(LongUnaryOperator move) {
    return new LineRanges(table.moved(move));
  }

  void add(long offset, int lines) {
    table.set(2 * count + 1, lines);
    table.set(2 * count++, (int) (offset / Line.BYTES) + lines);
  }

  /** Adds one line, to the last stretch if it follows that. Nobody may be reading. */
  void extend(long offset) {
    if (count > 0 && end(count - 1) == offset) {
      count--;
      add(start(count), table.get(2 * count + 1) + 1);
    } else {
      add(offset, 1);
    }
  }

  /** Tells whether there is such a stretch below {@code tail}. */
  boolean has(int number, long tail) {
    long end = end(number);
    return end > 0 && end <= tail;
  }

  long start(int number) {
    return end(number) - (long) table.get(2 * number + 1) * Line.BYTES;
  }

  long end(int number) {
    return (long) table.get(2 * number) * Line.BYTES;
  }
}
