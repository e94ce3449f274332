package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Stripe;
import dev.varve.chunkstore.write.Rewritten;
import dev.varve.core.Direction;
import dev.varve.platform.Once;
import dev.varve.platform.memory.Records;
import dev.varve.query.memory.Adjacency;
import java.util.function.Supplier;

/**
 * What a stack takes in memory.
 *
 * @param arrays its lists as plain arrays
 * @param files over how many files the base run's chunks are spread
 */
record Footprint(long arrays, Supplier<OnDisk> onDisk, int directions, int files) {
  /**
   * What the engines for large graphs need to know, which takes a while to find.
   *
   * @param stored the lists as they are stored
   * @param index what is read in place when the edges are not: the larger direction's index
   */
  record OnDisk(long stored, long index) {}

  /** Of a graph that is read vertex by vertex. */
  static final Footprint NONE = new Footprint(0, () -> new OnDisk(0, 0), 1, 1);

  static Footprint of(RunStack stack, boolean weighted) {
    if (stack.runs().isEmpty()) {
      return NONE;
    }
    int directions = stack.shape().directions().size();
    // A base run keeps a copy of its ranking for results, and each vertex has a lock of a byte.
    long arrays =
        directions * Adjacency.bytes(stack.ranks(), stack.records(), weighted)
            + (Integer.BYTES + 1L) * stack.ranks();
    return new Footprint(
        arrays,
        new Once<>(() -> measure(stack, weighted)),
        directions,
        Math.max(1, stack.runs().getFirst().files().size() - 1));
  }

  long index() {
    return onDisk.get().index;
  }

  private static OnDisk measure(RunStack stack, boolean weighted) {
    long stored = 0;
    long largestIndex = 0;
    for (Direction direction : stack.shape().directions()) {
      Rewritten.Size more = Rewritten.size(stack, direction);
      long index = more.lists() * (weighted ? 3L : 2L) * IndexEntry.BYTES;
      stored += more.records() * Records.width(weighted) * Integer.BYTES;
      for (Run run : stack.runs()) {
        Lists lists = run.added(direction);
        index += lists.tableBytes(weighted);
        for (Stripe stripe : lists.stripes()) {
          stored += stripe.bytes() + (weighted ? lists.weightBytes(stripe) : 0);
        }
      }
      stored += index;
      largestIndex = Math.max(largestIndex, index);
    }
    return new OnDisk(stored, largestIndex);
  }
}
