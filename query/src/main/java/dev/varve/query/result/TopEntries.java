package dev.varve.query.result;

import dev.varve.query.Result;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntPriorityQueue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Picks the greatest values of a table with a heap, in one pass. */
final class TopEntries {

  private final ValueTable table;
  private final int count;
  private final boolean labels;
  private final BitSet seenLabels = new BitSet();

  /** The best ranks so far, with the worst of them first. */
  private final IntPriorityQueue best = new IntHeapPriorityQueue(this::compare);

  /** A lower score has no chance any more. */
  private double floor = Double.NEGATIVE_INFINITY;

  private TopEntries(ValueTable table, int count) {
    this.table = table;
    this.count = count;
    labels = table.kind() == Result.Kind.KEY;
  }

  static List<Result.Entry> of(ValueTable table, int count) {
    if (count == 0) {
      return List.of();
    }
    TopEntries top = new TopEntries(table, count);
    if (top.labels) {
      table.forRanksById(top::offer);
    } else {
      table.forRanks(top::offer);
    }
    List<Result.Entry> entries = new ArrayList<>();
    while (!top.best.isEmpty()) {
      entries.add(table.entry(top.best.dequeueInt()));
    }
    return List.copyOf(entries.reversed());
  }

  private void offer(int rank) {
    if (score(rank) < floor || (labels && seenLabels.get(table.label(rank)))) {
      return;
    }
    if (labels) {
      seenLabels.set(table.label(rank));
    }
    if (best.size() < count) {
      best.enqueue(rank);
    } else if (compare(rank, best.firstInt()) > 0) {
      best.dequeueInt();
      best.enqueue(rank);
    }
    floor = best.size() == count ? score(best.firstInt()) : floor;
  }

  /** Unreachable vertices, and values that are no numbers, come last. */
  private double score(int rank) {
    double value = table.value(rank);
    return value < Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
  }

  /** Of two with one score, the lesser key is the better. */
  private int compare(int first, int second) {
    int byScore = Double.compare(score(first), score(second));
    return byScore != 0 ? byScore : table.keys.compare(idOf(second), idOf(first));
  }

  private int idOf(int rank) {
    return labels ? table.labelId(rank) : table.ids.get(rank);
  }
}
