package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;

/**
 * New ids without gaps for the vertices of one version, and for all later ones. They keep their
 * order, so the vertex that was named first still has the lowest id.
 */
public final class Renumbering implements AutoCloseable {
  private IntArray newIds;
  private IntArray oldIds;
  private Ranking ranking;

  /** Leaves out the ids that are retired among {@code vertices}. */
  public Renumbering(Vertices vertices) {
    newIds = new IntArray(vertices.ids());
    oldIds = new IntArray(vertices.ids() - vertices.retired());
    for (int id = 0, next = 0; id < vertices.ids(); id++) {
      if (vertices.isRetired().test(id)) {
        newIds.set(id, -1);
      } else {
        newIds.set(id, next);
        oldIds.set(next++, id);
      }
    }
    ranking = tables();
  }

  /** Returns the new id, or -1 for one that is left out. */
  public int newId(int id) {
    return ranking.rank(id);
  }

  /**
   * Takes back ids that were left out. Their new ids come after those of the first {@code ids}, and
   * before all later ones.
   */
  public void revive(int[] revived, int ids) {
    int live = ranking.ranks(ids);
    try (IntArray _ = newIds;
        IntArray _ = oldIds) {
      newIds = grown(newIds, ids);
      oldIds = grown(oldIds, live + revived.length);
      for (int next = ranking.ranked(); next < live + revived.length; next++) {
        oldIds.set(next, next < live ? ranking.id(next) : revived[next - live]);
        newIds.set(oldIds.get(next), next);
      }
      ranking = tables();
    }
  }

  @Override
  public void close() {
    newIds.close();
    oldIds.close();
  }

  /** Returns the new ids as ranks. */
  Ranking ranking() {
    return ranking;
  }

  /** Returns how many ids are left out. */
  int dropped() {
    return (int) (newIds.length() - oldIds.length());
  }

  private Ranking tables() {
    return new Ranking(
        (int) newIds.length(), (int) oldIds.length(), newIds.address(), oldIds.address());
  }

  private static IntArray grown(IntArray array, int length) {
    IntArray longer = new IntArray(length);
    Memory.copy(array.address(), longer.address(), array.length() * Integer.BYTES);
    return longer;
  }
}
