package dev.varve.store;

import dev.varve.EdgeVisitor;
import dev.varve.Snapshot;

/** The view of a cut that is all in runs. */
public final class SnapshotView extends GraphView implements Snapshot {
  SnapshotView(Cut cut, OpenViews owner) {
    super(cut, owner);
  }

  @Override
  public void diff(Snapshot other, EdgeVisitor removed, EdgeVisitor added) {
    visit(from -> ((SnapshotView) other).visit(to -> new Diff(from, to, removed, added).run()));
  }
}
