package dev.varve.chunkstore;

import dev.varve.chunkstore.events.SpilledEvents;
import dev.varve.core.internal.Steps;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;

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

  /** Some neighbouring spills: those from one place up to another. */
  public record Group(int first, int end) {}

  /**
   * Returns the cheapest group of at least so many spills of events that is worth merging. None of
   * them has over half of the events, so each event is rewritten a logarithmic number of times.
   * They end within a quarter of the window, so that expiry drops whole files.
   */
  public static Optional<Group> events(RunSet runs, int least, Steps steps) {
    List<Run> spills = runs.spills();
    Group best = null;
    long cheapest = SpilledEvents.MOST_ROWS;
    for (int first = 0; first + least <= spills.size(); first++) {
      for (int end = first + least; end <= spills.size(); end++) {
        List<Run> group = spills.subList(first, end);
        LongSummaryStatistics sizes = group.stream().mapToLong(Run::records).summaryStatistics();
        if (sizes.getSum() < cheapest
            && 2 * sizes.getMax() <= sizes.getSum()
            && endTogether(group, steps)
            && keepsBasis(group, runs)) {
          best = new Group(first, end);
          cheapest = sizes.getSum();
        }
      }
    }
    return Optional.ofNullable(best);
  }

  private static boolean endTogether(List<Run> group, Steps steps) {
    LongSummaryStatistics ends =
        group.stream()
            .filter(run -> run.records() > 0)
            .mapToLong(run -> run.events().header().last())
            .summaryStatistics();
    return ends.getCount() == 0 || ends.getMax() - ends.getMin() <= steps.length() / 4;
  }

  /** The spills that the stack was made of stay apart from later ones, which are its changes. */
  private static boolean keepsBasis(List<Run> group, RunSet runs) {
    return Collections.disjoint(group, runs.basis())
        || Collections.indexOfSubList(runs.basis(), group) >= 0;
  }
}
