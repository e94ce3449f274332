package dev.varve.query.lists;

import dev.varve.chunkstore.packed.GapCursor;
import dev.varve.query.Neighbors;

/**
 * What {@link ListCursor} is for a list that is compressed. Neighbours that a visit does not ask
 * for are not unpacked.
 */
public final class PackedCursor implements Neighbors {
  private final GapCursor gaps = new GapCursor();
  private final ListCursor visit;

  /** The other cursor knows the current neighbour, and whether the visit is under way. */
  public PackedCursor(ListCursor visit) {
    this.visit = visit;
  }

  /** Moves to before the first neighbour of a list. */
  public void open(long segment, int vertex, int count) {
    gaps.open(segment, vertex, count);
    visit.moveTo(-1);
  }

  @Override
  public int next() {
    visit.requireVisit();
    return visit.moveTo(gaps.next());
  }

  @Override
  public boolean isMutual() {
    return false;
  }

  @Override
  public void select() {
    visit.select();
  }

  @Override
  public int edgesBetween(int first, int second) {
    return visit.edgesBetween(first, second);
  }
}
