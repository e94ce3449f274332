package dev.varve.chunkstore;

import dev.varve.platform.memory.Memory;

/**
 * The numbers that a base run gives the vertices. Ids that were retired by then have no rank, and
 * later ids follow the ranked ones in their own order.
 */
public final class Ranking {
  /** Every id is its own rank. */
  public static final Ranking IDENTITY = new Ranking(0, 0, 0, 0);

  private final int ids;
  private final int ranks;
  private final long rankOfId;
  private final long idOfRank;

  public Ranking(int ids, int ranks, long rankOfId, long idOfRank) {
    this.ids = ids;
    this.ranks = ranks;
    this.rankOfId = rankOfId;
    this.idOfRank = idOfRank;
  }

  /** Returns the rank of an id, or -1 if it has none. */
  public int rank(int id) {
    return id < ids ? Memory.getInt(rankOfId + (long) id * Integer.BYTES) : id - ids + ranks;
  }

  public int id(int rank) {
    return rank < ranks
        ? Memory.getInt(idOfRank + (long) rank * Integer.BYTES)
        : rank - ranks + ids;
  }

  /** Returns how many ranks there are when there are {@code idCount} ids. */
  public int ranks(int idCount) {
    return idCount - ids + ranks;
  }

  /** Returns how many vertices the base run ranked. */
  public int ranked() {
    return ranks;
  }

  /** Copies the ids of some of those, by rank. */
  public void copyIds(int from, int to, long target) {
    Memory.copy(idOfRank + (long) from * Integer.BYTES, target, (long) (to - from) * Integer.BYTES);
  }

  public boolean isIdentity() {
    return ids == 0;
  }
}
