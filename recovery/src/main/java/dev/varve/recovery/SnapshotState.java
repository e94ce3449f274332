package dev.varve.recovery;

import dev.varve.chunkstore.CurrentRuns;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.core.internal.EventState;
import dev.varve.keys.KeyMark;
import dev.varve.log.CommitPoint;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * What the manifest holds of a snapshot.
 *
 * @param name empty if it has none
 * @param epoch that of its keys
 * @param runs the ids of its runs, the base first
 * @param timed what a store that keeps time adds
 */
public record SnapshotState(
    String name,
    long version,
    int epoch,
    KeyMark keys,
    long edges,
    Instant time,
    List<Long> runs,
    Timed timed) {
  /**
   * The events of a snapshot.
   *
   * @param spills the ids of the spills that have them, and that its runs were made of
   * @param absent how many of its ids are no vertices, although they are not retired
   */
  public record Timed(EventState state, List<Long> spills, int absent) {
    public static final Timed NONE = new Timed(EventState.NONE, List.of(), 0);
  }

  /** The empty graph, which stands in until the first snapshot is taken. */
  public static final SnapshotState NONE =
      new SnapshotState("", 0, 0, KeyMark.EMPTY, 0, Instant.EPOCH, List.of(), Timed.NONE);

  /** Describes a stack that has the commits up to {@code end}. */
  public static SnapshotState of(
      CommitPoint end, int epoch, RunStack stack, Instant now, Timed timed) {
    return new SnapshotState(
        "",
        end.version(),
        epoch,
        end.keys(),
        stack.edges(),
        now.truncatedTo(ChronoUnit.MILLIS),
        stack.ids(),
        timed);
  }

  public int vertices() {
    return keys.live() - timed.absent;
  }

  public SnapshotState named(String name) {
    return new SnapshotState(name, version, epoch, keys, edges, time, runs, timed);
  }

  public SnapshotState withRuns(List<Long> runs) {
    return new SnapshotState(name, version, epoch, keys, edges, time, runs, timed);
  }

  public SnapshotState withSpills(List<Long> spills) {
    return new SnapshotState(
        name,
        version,
        epoch,
        keys,
        edges,
        time,
        runs,
        new Timed(timed.state, spills, timed.absent));
  }

  /** Opens its runs, for the caller to release. */
  public RunSet open(CurrentRuns open) {
    return open(open, timed.spills, version, timed.state.clock());
  }

  /** Does the same, with the spills of a later version in place of its own. */
  RunSet open(CurrentRuns open, List<Long> spills, long settled, long settledClock, Run... fresh) {
    return open.open(
        List.of(fresh),
        run ->
            new RunSet(
                new RunStack(open.shape(), runs.stream().map(run::apply).toList()),
                version,
                timed.state.clock(),
                timed.spills.stream().map(run::apply).toList(),
                spills.stream().map(run::apply).toList(),
                settled,
                settledClock));
  }
}
