package dev.varve.store.publish;

import dev.varve.SnapshotOptions;
import dev.varve.adjacency.HotGraph;
import dev.varve.adjacency.HotWriter;
import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.MergePolicy;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.log.CommitPoint;
import dev.varve.platform.health.StageLock;
import dev.varve.platform.memory.Records;
import dev.varve.recovery.KeptSnapshots;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.recovery.SnapshotState;
import dev.varve.store.view.Version;
import dev.varve.store.view.Versions;
import java.util.List;

/**
 * Takes snapshots. It pins what it reads like any reader, so ingest and compaction go on beside it.
 * Their spills are numbered by id, so a new base does not concern them.
 */
public final class Publisher {

  /**
   * Headers make short lists look up to three times as long as they are, and long ones no longer.
   */
  private static final int LINE_BYTES_PER_RECORD_BYTE = 2;

  /** Held while a snapshot is taken or dropped, and while runs are merged. */
  final StageLock lock;

  private final Works works;
  private final HotGraph hot;
  private final HotWriter writer;
  private final Compactor compactor;
  private final Versions versions;
  private final Reclaimer reclaimer;
  private final int keep;

  /** {@code keep} is the number of snapshots without a name that are kept. */
  public Publisher(
      Works works,
      HotGraph hot,
      HotWriter writer,
      Compactor compactor,
      Versions versions,
      Reclaimer reclaimer,
      int keep) {
    this.works = works;
    this.hot = hot;
    this.writer = writer;
    this.compactor = compactor;
    this.versions = versions;
    this.reclaimer = reclaimer;
    this.keep = keep;
    lock = new StageLock(works.health());
  }

  /** Publishes every durable commit, and returns that snapshot. */
  public Version snapshot(SnapshotOptions options) {
    return lock.holding(
        () -> {
          options.name().ifPresent(new KeptSnapshots(works.cold().state())::requireUnused);
          return lock.get(() -> publishAll(options));
        });
  }

  public void drop(String name) {
    lock.holding(
        () -> {
          new KeptSnapshots(works.cold().state()).requireNamed(name);
          lock.run(() -> works.cold().change(state -> new KeptSnapshots(state).drop(name)));
          return name;
        });
  }

  /** See {@link dev.varve.store.commit.Committer.Room}. */
  public int makeRoom(int epoch, boolean needed, long clock) {
    return lock.get(
        () -> {
          if (reclaimer.epoch() == epoch && (needed || reclaimer.isDueNow())) {
            reclaim(SnapshotOptions.defaults());
          }
          return reclaimer.expiringAt(clock);
        });
  }

  /**
   * Reclaims the ids that are no vertices, if there are more than so many ids and that leaves no
   * more.
   */
  public void reclaimTo(int ids) {
    lock.run(
        () -> {
          if (reclaimer.wouldShrinkTo(ids)) {
            reclaim(SnapshotOptions.defaults());
          }
        });
  }

  /** Does so if it is due, and tells whether it was. */
  boolean reclaimIfDue() {
    boolean due = isReclaimDue();
    if (due) {
      reclaim(SnapshotOptions.defaults());
    }
    return due;
  }

  /** Publishes the spills, up to one that ends at {@code point}. */
  void publishSpills(RunSet pinned, CommitPoint point) {
    publish(versions.of(point, pinned.retain()), point, SnapshotOptions.defaults());
  }

  /** Returns the state with a snapshot as its newest. */
  Cold published(Cold state, SnapshotState snapshot, BaseFormat format) {
    return new KeptSnapshots(state).publish(snapshot, format, keep);
  }

  private void reclaim(SnapshotOptions options) {
    BaseFormat format = format(options);
    reclaimer.reclaim(
        format, (state, snapshot) -> named(published(state, snapshot, format), options));
    works.counters().snapshots.increment();
  }

  /**
   * A snapshot has seen to it for its own version, and another process may be reading that by id.
   */
  private boolean isReclaimDue() {
    return writer.durableVersion() > works.cold().state().newest().version() && reclaimer.isDue();
  }

  private BaseFormat format(SnapshotOptions options) {
    BaseFormat present = works.cold().state().base();
    return new BaseFormat(
        options.order().orElse(present.order()), options.compress().orElse(present.compressed()));
  }

  private static Cold named(Cold state, SnapshotOptions options) {
    return options.name().map(new KeptSnapshots(state)::name).orElse(state);
  }

  private Version publishAll(SnapshotOptions options) {

    if (options.full() ? reclaimer.hasRetired() : isReclaimDue()) {
      reclaim(options);
    } else if (works.builder().shape().keepsTime()) {
      publishWindow(options);
    } else {
      publishInEpoch(options);
    }
    return works.cold().openNewest(versions);
  }

  /** The snapshot keeps its events, so they go to a spill first. */
  private void publishWindow(SnapshotOptions options) {
    if (writer.durableVersion() > works.cold().state().newest().version() && reclaimer.isSparse()) {
      reclaim(options);
    } else {
      ColdTier.Settled settled = reclaimer.settle();
      publish(versions.of(settled.point(), settled.runs()), settled.point(), options);
    }
  }

  private void publishInEpoch(SnapshotOptions options) {
    record Source(Version version, CommitPoint point) {}

    compactor.leaveToPublisher(true);
    try {
      Source source =
          writer.freeze(point -> new Source(versions.of(point, hot.pinFrozen()), point));
      publish(source.version, source.point, options);

    } finally {
      compactor.leaveToPublisher(false);
    }
  }

  /** Releases the source as soon as it is read, so that its arenas need not be evacuated. */
  private void publish(Version source, CommitPoint point, SnapshotOptions options) {
    BaseFormat format = format(options);
    List<Run> below = source.runs().stack().runs();
    boolean rewrite =
        below.isEmpty()
            || !format.equals(works.cold().state().base())
            || (options.full() && (source.layers().isChanged() || below.size() > 1));
    RunStack stack;
    SnapshotState.Timed timed = SnapshotState.Timed.NONE;
    try {
      if (!rewrite && !source.layers().isChanged()) {
        options.name().ifPresent(_ -> works.cold().change(state -> named(state, options)));
        return;
      }
      boolean keepsTime = works.builder().shape().keepsTime();
      stack =
          build(
              source,
              rewrite || MergePolicy.outgrowsBase(below, keepsTime ? 0 : newRecords(source)),
              format);
      if (keepsTime) {
        timed =
            new SnapshotState.Timed(
                point.events(),
                source.runs().spills().stream().map(Run::id).toList(),
                point.keys().live() - source.layers().present(stack).cardinality());
      }
    } finally {
      source.release();
    }
    try {
      SnapshotState snapshot =
          SnapshotState.of(point, reclaimer.epoch(), stack, works.machine().now(), timed);
      works
          .cold()
          .replaceStack(
              stack,
              point.version(),
              point,
              state -> named(published(state, snapshot, format), options));
    } finally {
      stack.runs().getLast().release();
    }
    works.counters().snapshots.increment();
    if (options.full()) {
      works.indexer().complete();
    } else {
      works.indexer().update();
    }
  }

  private RunStack build(Version source, boolean base, BaseFormat format) {
    RunStack stack = source.layers().build(works.builder(), works.machine().newId(), base, format);
    works
        .counters()
        .bytesRead
        .add(source.hotBytes() + Run.bytes(base ? source.runs().all() : source.runs().spills()));
    return stack;
  }

  /** Estimates the records that came after the stack. */
  private long newRecords(Version source) {
    Shape shape = works.builder().shape();
    long bytesPerRecord =
        (long) shape.directions().size() * Records.width(shape.weighted()) * Integer.BYTES;
    return MergePolicy.records(source.runs().spills())
        + source.hotBytes() / bytesPerRecord / LINE_BYTES_PER_RECORD_BYTE;
  }
}
