package dev.varve.chunkstore;

import dev.varve.platform.memory.Memory;
import org.jspecify.annotations.Nullable;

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

  /** In place of {@link #rankOfId}, if only some ids have a rank. */
  private final @Nullable Presence some;

  public Ranking(int ids, int ranks, long rankOfId, long idOfRank) {
    this(ids, ranks, rankOfId, idOfRank, null);
  }

  private Ranking(int ids, int ranks, long rankOfId, long idOfRank, @Nullable Presence some) {
    this.some = some;
    this.ids = ids;
    this.ranks = ranks;
    this.rankOfId = rankOfId;
    this.idOfRank = idOfRank;
  }

  /** Numbers only some ids, in their own order, so that it takes next to nothing for the others. */
  public static Ranking ofSome(int ids, int ranks, long idOfRank) {
    return new Ranking(
        ids, ranks, 0, idOfRank, Presence.of(ranks, rank -> Memory.intAt(idOfRank, rank)));
  }

  /** Returns the rank of an id, or -1 if it has none. */
  public int rank(int id) {
    if (some != null) {
      return some.entry(id);
    }
    return id < 0
        ? -1
        : id < ids ? Memory.getInt(rankOfId + (long) id * Integer.BYTES) : id - ids + ranks;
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
