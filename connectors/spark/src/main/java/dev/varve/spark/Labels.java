package dev.varve.spark;

import dev.varve.chunkstore.Ranking;
import dev.varve.keys.KeyView;

/**
 * Gives each vertex of a shard a long that no merge changes: its key if the columns hold integers,
 * and else its id.
 */
final class Labels {
  /** Bounds the table at 16 MiB for each task. */
  private static final int MOST_TABULATED = 1 << 21;

  private static final int LOOKUPS_PER_ENTRY = 8;

  private final KeyView keys;
  private final Ranking ranking;
  private final boolean integers;

  /** The labels of the lowest ranks: the hubs, at which most edges end. */
  private final long[] table;

  /** Prepares for about {@code lookups} calls of {@link #ofRank}. */
  Labels(OpenShard shard, boolean integers, long lookups) {
    this.integers = integers;
    keys = shard.keys;
    ranking = shard.ranking;
    int ranks = Math.min(MOST_TABULATED, shard.stack.ranks());
    table = new long[(int) Math.min(ranks, lookups / LOOKUPS_PER_ENTRY)];
    for (int rank = 0; rank < table.length; rank++) {
      int id = ranking.id(rank);
      table[rank] = keys.isRetired(id) ? 0 : ofId(id);
    }
  }

  /** Spreads labels evenly over all 64 bits. */
  static long hash(long label) {
    long mixed = label * 0x9E37_79B9_7F4A_7C15L;
    return (mixed ^ mixed >>> 32) * 0x9E37_79B9_7F4A_7C15L;
  }

  long ofId(int id) {
    return integers ? keys.integer(id) : id;
  }

  long ofRank(int rank) {
    return rank < table.length ? table[rank] : ofId(ranking.id(rank));
  }

  /** Tells whether the first vertex has the smaller key. */
  boolean precedes(long first, long second) {
    return integers ? first < second : keys.compare((int) first, (int) second) < 0;
  }

  /** Makes rows of {@code vertex} and each of {@code targets}, with the smaller key as source. */
  void orient(long vertex, long[] sources, long[] targets, int from, int to) {
    for (int row = from; row < to; row++) {
      long other = targets[row];
      long smaller = precedes(other, vertex) ? other : vertex;
      sources[row] = smaller;
      targets[row] = other ^ vertex ^ smaller;
    }
  }

  KeyColumn newColumn() {
    return integers ? new LongColumn() : new TextColumn(keys);
  }
}
