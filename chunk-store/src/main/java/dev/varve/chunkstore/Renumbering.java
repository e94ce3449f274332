package dev.varve.chunkstore;

import dev.varve.platform.memory.IntArray;

/**
 * New ids without gaps for the vertices of one version, and for all later ones. They keep their
 * order, so the vertex that was named first still has the lowest id.
 */
public final class Renumbering implements AutoCloseable {
  private final IntArray newIds;
  private final IntArray oldIds;
  private final Ranking ranking;

  /** Leaves out the ids that are retired among {@code vertices}. */
  public Renumbering(Vertices vertices) {
    int live = vertices.ids() - vertices.retired();
    newIds = new IntArray(vertices.ids());
    oldIds = new IntArray(live);
    for (int id = 0, next = 0; id < vertices.ids(); id++) {
      if (vertices.isRetired().test(id)) {
        newIds.set(id, -1);
      } else {
        newIds.set(id, next);
        oldIds.set(next++, id);
      }
    }
    ranking = new Ranking(vertices.ids(), live, newIds.address(), oldIds.address());
  }

  /** Returns the new id, or -1 for one that is left out. */
  public int newId(int id) {
    return ranking.rank(id);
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
}
