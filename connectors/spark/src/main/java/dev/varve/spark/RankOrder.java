package dev.varve.spark;

import dev.varve.chunkstore.Ranking;
import java.util.Arrays;

/** Gives the ranks of selected ids in rising stretches, so that runs are read front to back. */
final class RankOrder {
  private static final int LONGEST_STRETCH = 1 << 21;

  private final Selection selection;
  private final Ranking ranking;
  private final int[] ranks;
  private int next;
  private int count;

  RankOrder(Selection selection, Ranking ranking) {
    this.selection = selection;
    this.ranking = ranking;
    ranks = new int[Math.min(LONGEST_STRETCH, selection.most())];
  }

  /** Returns the next rank, or -1. */
  int next() {
    if (next == count) {
      refill();
    }
    return next < count ? ranks[next++] : -1;
  }

  private void refill() {
    next = 0;
    count = 0;
    for (int id; count < ranks.length && (id = selection.next()) >= 0; ) {
      ranks[count++] = ranking.rank(id);
    }
    Arrays.sort(ranks, 0, count);
  }
}
