package dev.varve.spark.rows;

import dev.varve.chunkstore.Ranking;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.Memory;
import dev.varve.spark.OpenPart;

/**
 * Gives each vertex of a part a long that no merge changes: its key if the columns hold integers,
 * and else its id.
 */
public final class VertexCodes {
  private static final int LOOKUPS_PER_TABLE_ENTRY = 4;

  private final KeyView keys;
  private final Ranking ranking;
  private final boolean integers;
  private final int tabulated;
  private final long table;

  /** Prepares for a scan whose tasks look up about {@code lookups} ranks in all. */
  public VertexCodes(OpenPart part, boolean integers, long lookups) {
    this.integers = integers;
    keys = part.keys;
    ranking = part.layers.stack().ranking();
    long worthwhile = integers ? lookups / LOOKUPS_PER_TABLE_ENTRY : 0;
    HubKeys hubs = worthwhile == 0 ? null : part.hubKeys(worthwhile);
    tabulated = hubs == null ? 0 : hubs.ranks;
    table = hubs == null ? 0 : hubs.fill();
  }

  /** Spreads labels evenly over all 64 bits. */
  public static long hash(long label) {
    long mixed = label * 0x9E37_79B9_7F4A_7C15L;
    return (mixed ^ mixed >>> 32) * 0x9E37_79B9_7F4A_7C15L;
  }

  long ofId(int id) {
    return integers ? keys.integer(id) : id;
  }

  long ofRank(int rank) {
    return rank < tabulated
        ? Memory.getLong(table + (long) rank * Long.BYTES)
        : ofId(ranking.id(rank));
  }

  /** Puts the labels of a sorted list of ranks in the first rows. */
  void ofRanks(long list, int count, long[] rows) {
    int hubs = count;
    for (int rank; hubs > 0 && (rank = rankAt(list, hubs - 1)) >= tabulated; ) {
      rows[--hubs] = ofId(ranking.id(rank));
    }
    // Without a branch or a call, many of this loop's cache misses are under way at once.
    long hubKeys = table;
    for (int i = 0; i < hubs; i++) {
      rows[i] = Memory.getLong(hubKeys + (long) rankAt(list, i) * Long.BYTES);
    }
  }

  /** Tells whether the first vertex has the smaller key, as Spark compares them. */
  boolean precedes(long first, long second) {
    if (integers) {
      return first < second;
    }
    // In a column of strings, integers are ordered by their digits.
    return (keys.isInteger((int) first) || keys.isInteger((int) second))
        ? TextColumn.text(keys, (int) first).binaryCompare(TextColumn.text(keys, (int) second)) < 0
        : keys.compare((int) first, (int) second) < 0;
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
    return integers ? new IntegerColumn() : new TextColumn(keys);
  }

  private static int rankAt(long list, int place) {
    return Memory.getInt(list + (long) place * Integer.BYTES);
  }
}
