package dev.varve.query.result;

import dev.varve.core.BadInputException;
import dev.varve.query.Result;
import dev.varve.query.table.Entries;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntPriorityQueue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Picks the greatest values with a heap, in one pass. Of labels, only the first vertex with each
 * counts.
 */
final class TopEntries {
  private final Entries entries;
  private final int count;
  private final boolean labels;
  private final BitSet seenLabels = new BitSet();

  /** The best places so far, with the worst of them first. */
  private final IntPriorityQueue best = new IntHeapPriorityQueue(this::compare);

  /** A lower score has no chance any more. */
  private double floor = Double.NEGATIVE_INFINITY;

  private TopEntries(Entries entries, int count) {
    this.entries = entries;
    this.count = count;
    labels = entries.kind() == Result.Kind.KEY;
  }

  /** Returns so many, the best first. */
  static List<Result.Entry> of(Entries entries, int count) {
    if (count < 0) {
      throw new BadInputException("cannot list the top " + count + "; ask for 0 or more");
    }
    TopEntries top = new TopEntries(entries, count);
    entries.forEach(top.labels, top::offer);
    List<Result.Entry> picked = new ArrayList<>();
    while (!top.best.isEmpty()) {
      picked.add(entries.entry(top.best.dequeueInt()));
    }
    return List.copyOf(picked.reversed());
  }

  private void offer(int place) {
    if (count == 0 || score(place) < floor || (labels && seenLabels.get(id(place)))) {
      return;
    }
    if (labels) {
      seenLabels.set(id(place));
    }
    if (best.size() < count) {
      best.enqueue(place);
    } else if (compare(place, best.firstInt()) > 0) {
      best.dequeueInt();
      best.enqueue(place);
    }
    floor = best.size() == count ? score(best.firstInt()) : floor;
  }

  private int id(int place) {
    return labels ? entries.labelId(place) : entries.id(place);
  }

  /** Unreachable vertices, and values that are no numbers, come last. */
  private double score(int place) {
    double value = entries.value(place);
    return value < Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
  }

  /** Of two with one score, the lesser key is the better. */
  private int compare(int first, int second) {
    int byScore = Double.compare(score(first), score(second));
    return byScore != 0 ? byScore : entries.keys().compare(id(second), id(first));
  }
}
