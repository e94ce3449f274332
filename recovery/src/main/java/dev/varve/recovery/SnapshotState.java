package dev.varve.recovery;

import dev.varve.keys.KeyMark;
import java.time.Instant;
import java.util.List;

/**
 * What the manifest holds of a snapshot.
 *
 * @param name empty if it has none
 * @param runs the ids of its runs, the base first
 */
public record SnapshotState(
    String name, long version, KeyMark keys, long edges, Instant time, List<Long> runs) {
  /** The empty graph, which stands in until the first snapshot is taken. */
  public static final SnapshotState NONE =
      new SnapshotState("", 0, KeyMark.EMPTY, 0, Instant.EPOCH, List.of());

  public SnapshotState named(String name) {
    return new SnapshotState(name, version, keys, edges, time, runs);
  }

  public SnapshotState withRuns(List<Long> runs) {
    return new SnapshotState(name, version, keys, edges, time, runs);
  }
}
