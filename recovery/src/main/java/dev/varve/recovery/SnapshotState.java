package dev.varve.recovery;

import dev.varve.chunkstore.RunStack;
import dev.varve.keys.KeyMark;
import dev.varve.log.Progress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * What the manifest holds of a snapshot.
 *
 * @param name empty if it has none
 * @param epoch that of its keys
 * @param runs the ids of its runs, the base first
 */
public record SnapshotState(
    String name, long version, int epoch, KeyMark keys, long edges, Instant time, List<Long> runs) {
  /** The empty graph, which stands in until the first snapshot is taken. */
  public static final SnapshotState NONE =
      new SnapshotState("", 0, 0, KeyMark.EMPTY, 0, Instant.EPOCH, List.of());

  /** Describes a stack that has the commits up to {@code end}. */
  public static SnapshotState of(Progress end, int epoch, RunStack stack, Instant now) {
    return new SnapshotState(
        "",
        end.version(),
        epoch,
        end.keys(),
        stack.edges(),
        now.truncatedTo(ChronoUnit.MILLIS),
        stack.ids());
  }

  public SnapshotState named(String name) {
    return new SnapshotState(name, version, epoch, keys, edges, time, runs);
  }

  public SnapshotState withRuns(List<Long> runs) {
    return new SnapshotState(name, version, epoch, keys, edges, time, runs);
  }
}
