package dev.varve.chunkstore.write;

import dev.varve.chunkstore.IndexEntry;
import dev.varve.chunkstore.Level;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.PlainLists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.Direction;

/**
 * Keeps one thread's lookups in a stack from leaving all of it mapped. It estimates what each
 * vertex adds, and evicts the stack when that passes the allowance.
 */
final class LookupBudget {
  /** What the kernel maps around a page that is touched. */
  private static final long AROUND = 64 << 10;

  private final RunStack stack;
  private final Lists base;
  private final long allowance;
  private final boolean fits;
  private final int[] lastStripes = new int[Level.values().length];
  private final long[] lastOffsets = new long[Level.values().length];
  private long mapped;

  LookupBudget(RunStack stack, Direction direction, long allowance) {
    this.stack = stack;
    this.allowance = allowance;
    base = stack.runs().getFirst().added(direction);
    fits = stack.runs().stream().mapToLong(Run::bytes).sum() <= allowance;
  }

  /** Notes that the lists of a vertex are searched. */
  @SuppressWarnings("EnumOrdinal")
  void visit(int rank) {
    int entry = fits ? -1 : base.entry(rank);
    if (entry < 0 || (base instanceof PlainLists && base.degree(entry) <= IndexEntry.INLINE)) {
      return;
    }
    int stripe = base.stripeOf(entry);
    long offset = base.offsetOf(entry);
    int level = base.stripes().get(stripe).level().ordinal();
    long gap = stripe == lastStripes[level] ? Math.abs(offset - lastOffsets[level]) : AROUND;
    long bytes = (long) base.degree(entry) * Integer.BYTES;
    lastStripes[level] = stripe;
    lastOffsets[level] = offset + bytes;
    // Upper runs add up to half as much as the base, and weights twice as much again.
    mapped += (Math.min(gap, AROUND) + bytes) * (base.weighted() ? 4 : 2);
    if (mapped > allowance) {
      mapped = 0;
      stack.runs().forEach(Run::evictChunks);
    }
  }
}
