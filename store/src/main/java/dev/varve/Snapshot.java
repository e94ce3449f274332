package dev.varve;

import dev.varve.core.Reading;
import dev.varve.store.view.SnapshotView;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A view whose version is all in chunks, where analytics are fastest and counts cost nothing. */
public sealed interface Snapshot extends View permits SnapshotView {
  @Override
  Snapshot read(Reading reading);

  @Override
  default Snapshot between(@Nullable Instant from, @Nullable Instant to) {
    return read(Reading.between(from, to));
  }

  /**
   * Visits what turns this snapshot's edges into those of another of the same store. An edge whose
   * weight differs is visited once, as added.
   */
  void diff(Snapshot other, EdgeVisitor removed, EdgeVisitor added);
}
