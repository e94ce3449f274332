package dev.varve.query.result;

import dev.varve.core.BadInputException;
import dev.varve.keys.KeyView;
import dev.varve.query.Result;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntPriorityQueue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Picks the greatest values with a heap, in one pass. A place is whatever the caller numbers its
 * vertices by.
 */
@SuppressWarnings("exports")
public final class TopEntries {
  private final int count;
  private final KeyView keys;
  private final IntToDoubleFunction values;
  private final IntUnaryOperator ids;
  private final boolean labels;
  private final BitSet seenLabels = new BitSet();

  /** The best places so far, with the worst of them first. */
  private final IntPriorityQueue best = new IntHeapPriorityQueue(this::compare);

  /** A lower score has no chance any more. */
  private double floor = Double.NEGATIVE_INFINITY;

  /**
   * Prepares to pick {@code count}.
   *
   * @param ids gives the id of a place's vertex, or of its label
   * @param labels whether only the first place with each such id counts
   */
  public TopEntries(
      int count, KeyView keys, IntToDoubleFunction values, IntUnaryOperator ids, boolean labels) {
    if (count < 0) {
      throw new BadInputException("cannot list the top " + count + "; ask for 0 or more");
    }
    this.count = count;
    this.keys = keys;
    this.values = values;
    this.ids = ids;
    this.labels = labels;
  }

  public void offer(int place) {
    if (count == 0 || score(place) < floor || (labels && seenLabels.get(ids.applyAsInt(place)))) {
      return;
    }
    if (labels) {
      seenLabels.set(ids.applyAsInt(place));
    }
    if (best.size() < count) {
      best.enqueue(place);
    } else if (compare(place, best.firstInt()) > 0) {
      best.dequeueInt();
      best.enqueue(place);
    }
    floor = best.size() == count ? score(best.firstInt()) : floor;
  }

  /** Returns those that were picked, the best first. */
  public List<Result.Entry> entries(IntFunction<Result.Entry> entry) {
    List<Result.Entry> entries = new ArrayList<>();
    while (!best.isEmpty()) {
      entries.add(entry.apply(best.dequeueInt()));
    }
    return List.copyOf(entries.reversed());
  }

  /** Unreachable vertices, and values that are no numbers, come last. */
  private double score(int place) {
    double value = values.applyAsDouble(place);
    return value < Double.POSITIVE_INFINITY ? value : Double.NEGATIVE_INFINITY;
  }

  /** Of two with one score, the lesser key is the better. */
  private int compare(int first, int second) {
    int byScore = Double.compare(score(first), score(second));
    return byScore != 0 ? byScore : keys.compare(ids.applyAsInt(second), ids.applyAsInt(first));
  }
}
