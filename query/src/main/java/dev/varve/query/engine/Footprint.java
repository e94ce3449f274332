package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Stripe;
import dev.varve.chunkstore.write.Rewritten;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;

/**
 * What a stack takes in memory.
 *
 * @param whole all of it
 * @param index what is read in place when the edges are not: the larger direction's index
 * @param files over how many files the base run's chunks are spread
 */
record Footprint(long whole, long index, int directions, int files) {
  /** Of a graph that is read vertex by vertex. */
  static final Footprint NONE = new Footprint(0, 0, 1, 1);

  static Footprint of(RunStack stack, boolean weighted) {
    if (stack.runs().isEmpty()) {
      return NONE;
    }
    // A base run keeps a copy of its ranking for results.
    long whole = (long) stack.ranking().ranked() * Integer.BYTES;
    long largestIndex = 0;
    for (Direction direction : stack.shape().directions()) {
      Rewritten.Size more = Rewritten.size(stack, direction);
      long index = more.lists() * (weighted ? 3L : 2L) * IndexEntry.BYTES;
      whole += more.records() * Records.width(weighted) * Integer.BYTES;
      for (Run run : stack.runs()) {
        index += run.added(direction).tableBytes(weighted);
        whole += stripes(run.added(direction), weighted);
      }
      whole += index;
      largestIndex = Math.max(largestIndex, index);
    }
    int files = stack.runs().getFirst().files().size() - 1;
    return new Footprint(
        whole, largestIndex, stack.shape().directions().size(), Math.max(1, files));
  }

  /** A super vertex is also copied to huge pages. */
  private static long stripes(Lists lists, boolean weighted) {
    long bytes = 0;
    for (Stripe stripe : lists.stripes()) {
      bytes +=
          stripe.bytes() * (stripe.level() == Level.SUPER ? 2 : 1)
              + (weighted ? lists.weightBytes(stripe) : 0);
    }
    return bytes;
  }
}
