package dev.varve.query.engine;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Stripe;
import dev.varve.core.Direction;

/**
 * What a stack takes in memory.
 *
 * @param whole all of it
 * @param index what is read in place when the edges are not: the larger direction's index, with its
 *     removed lists
 * @param files over how many files the base run's chunks are spread
 */
record Footprint(long whole, long index, int files) {
  static Footprint of(RunStack stack, boolean weighted) {
    long whole = 0;
    long largestIndex = 0;
    for (Direction direction : stack.shape().directions()) {
      long index = 0;
      for (Run run : stack.runs()) {
        Lists added = run.added(direction);
        Lists removed = run.removed(direction);
        index += tables(added, weighted) + tables(removed, false) + stripes(removed, false);
        whole += stripes(added, weighted) + removed.records() * Holes.BYTES_PER_REMOVAL;
      }
      whole += index;
      largestIndex = Math.max(largestIndex, index);
    }
    int files = stack.runs().isEmpty() ? 1 : stack.runs().getFirst().files().size() - 1;
    return new Footprint(whole, largestIndex, Math.max(1, files));
  }

  private static long tables(Lists lists, boolean weighted) {
    int perEntry =
        IndexEntry.BYTES
            + (lists.isDense() ? 0 : Integer.BYTES)
            + (weighted ? IndexEntry.INLINE * Double.BYTES : 0);
    long slots = lists.stripes().stream().mapToLong(Stripe::slots).sum();
    return (long) lists.entries() * perEntry + slots * Integer.BYTES;
  }

  /** A super vertex is also copied to huge pages. */
  private static long stripes(Lists lists, boolean weighted) {
    return lists.stripes().stream()
        .mapToLong(s -> s.bytes() * (1 + (weighted ? 2 : 0) + (s.level() == Level.SUPER ? 1 : 0)))
        .sum();
  }
}
