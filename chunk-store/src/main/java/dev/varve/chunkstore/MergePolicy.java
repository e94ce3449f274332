package dev.varve.chunkstore;

import java.util.List;

/**
 * Which runs to merge. Sizes are kept falling geometrically, so a stack has a logarithmic number of
 * runs and a record is rewritten a logarithmic number of times.
 */
public final class MergePolicy {
  private MergePolicy() {}

  /**
   * Tells whether the upper runs and {@code incoming} records are worth a new base: half as many as
   * it has.
   */
  public static boolean outgrowsBase(List<Run> stack, long incoming) {
    return stack.isEmpty()
        || 2 * (records(stack.subList(1, stack.size())) + incoming) > stack.getFirst().records();
  }

  /**
   * Returns how many of a stack's lowest runs stay as they are under a new one. The others, which
   * are at most twice what lies above them, are merged into it.
   */
  public static int keptUnder(List<Run> stack, long incoming) {
    int kept = outgrowsBase(stack, incoming) ? 0 : stack.size();
    for (long above = incoming; kept > 1 && stack.get(kept - 1).records() <= 2 * above; kept--) {
      above += stack.get(kept - 1).records();
    }
    return kept;
  }

  /** Returns the lowest run, from {@code first} up, that is no larger than all above it; or -1. */
  public static int mergeFrom(List<Run> runs, int first) {
    for (int i = first; i < runs.size() - 1; i++) {
      if (runs.get(i).records() <= records(runs.subList(i + 1, runs.size()))) {
        return i;
      }
    }
    return -1;
  }

  /**
   * Tells whether spills are so large beside the stack that comparing them with it costs no more
   * than they did.
   */
  public static boolean worthPublishing(List<Run> stack, List<Run> spills) {
    return 4 * records(spills) >= records(stack);
  }

  public static long records(List<Run> runs) {
    return runs.stream().mapToLong(Run::records).sum();
  }
}
