package dev.varve.store.view;

import dev.varve.EdgeVisitor;
import dev.varve.Snapshot;
import dev.varve.core.Reading;

/** The view of a version that is all in runs. */
public final class SnapshotView extends GraphView implements Snapshot {
  SnapshotView(Version version, OpenViews owner) {
    super(version, owner);
  }

  @Override
  public Snapshot read(Reading reading) {
    return owner.snapshot(with(open -> open.read(reading)));
  }

  @Override
  public void diff(Snapshot other, EdgeVisitor removed, EdgeVisitor added) {
    visit(from -> ((SnapshotView) other).visit(to -> new Diff(from, to, removed, added).run()));
  }
}
