package dev.varve.recovery;

import dev.varve.chunkstore.Shape;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Times;
import dev.varve.keys.KeyState;
import dev.varve.log.Decoder;
import java.util.List;

/**
 * Reads a manifest of format 1 or 2. Format 1 has no epochs, no rule for weights, no compression
 * and no time. Format 2 has its clock among the source positions, where the {@link Migration} finds
 * it.
 */
final class OldManifest extends ManifestCodec {
  private final boolean first;

  OldManifest(Decoder in, int format) {
    super(in);
    first = format == 1;
  }

  @Override
  Shape shape() {
    return first ? new Shape(in.flag(), in.flag()) : super.shape();
  }

  @Override
  boolean bipartite() {
    return false;
  }

  @Override
  List<KeyState> earlierKeys() {
    return first ? List.of() : super.earlierKeys();
  }

  @Override
  int epoch() {
    return first ? 0 : super.epoch();
  }

  @Override
  boolean compressed() {
    return !first && super.compressed();
  }

  @Override
  Manifest.Spill spill() {
    Manifest.Spill spill = super.spill();
    var _ = first ? 0 : in.int64(); // The clock at its end.
    return spill;
  }

  @Override
  EventState events() {
    return EventState.NONE;
  }

  @Override
  SnapshotState.Timed timed() {
    if (first) {
      return SnapshotState.Timed.NONE;
    }
    EventState state = state(in.int64(), in.int64());
    var _ = in.flag(); // Whether a vertex was added by itself.
    return new SnapshotState.Timed(state, in.list(in::int64), in.int32());
  }

  /** No event of format 2 is a removal, and it is safe to say that each had a time of its own. */
  static EventState state(long clock, long late) {
    return new EventState(clock, late, clock, Times.NONE, List.of());
  }
}
