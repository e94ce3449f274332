package dev.varve.store.view;

import dev.varve.EdgeVisitor;
import dev.varve.Snapshot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The view of a version that is all in runs. */
public final class SnapshotView extends GraphView implements Snapshot {
  SnapshotView(Version version, OpenViews owner) {
    super(version, owner);
  }

  @Override
  public Snapshot between(@Nullable Instant from, @Nullable Instant to) {
    return owner.snapshot(read(open -> open.between(from, to)));
  }

  @Override
  public void diff(Snapshot other, EdgeVisitor removed, EdgeVisitor added) {
    visit(from -> ((SnapshotView) other).visit(to -> new Diff(from, to, removed, added).run()));
  }
}
