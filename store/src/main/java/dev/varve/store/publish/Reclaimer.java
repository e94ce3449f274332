package dev.varve.store.publish;

import dev.varve.adjacency.HotWriter;
import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.Projection;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.Renumbering;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyCopy;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Keys;
import dev.varve.log.Progress;
import dev.varve.log.StreamClock;
import dev.varve.platform.Machine;
import dev.varve.platform.Resources;
import dev.varve.platform.health.Counters;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.recovery.SnapshotState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Gives back what removed vertices took, by starting a new epoch: the live vertices get ids without
 * gaps, in new keys and a new base run.
 *
 * <p>The copy is made while commits go on. What they change meanwhile is spilled as usual and
 * copied in further rounds, and only the last round holds them up. One change of the manifest then
 * replaces the keys and all runs, at a moment when the hot tiers are empty. So everything but the
 * kept snapshots is always in one epoch.
 */
public final class Reclaimer {
  /** Each round has only what came during the one before, so the last is short. */
  private static final int ROUNDS_BESIDE_COMMITS = 3;

  /** Spills of fewer bytes are copied in about the time that a round's syncs take anyway. */
  private static final long SMALL_ROUND_BYTES = 1 << 20;

  private record Count(long oldestSpill, int ids, int absent) {}

  private Count counted = new Count(0, 1, 0);
  private final CurrentKeys keys;
  private final HotWriter writer;
  private final Consumer<Runnable> betweenCommits;
  private final Compactor compactor;
  private final ColdTier cold;
  private final KeyIndexer indexer;
  private final RunBuilder builder;
  private final ReclaimPolicy policy;
  private final Machine machine;
  private final Counters counters;

  /** {@code betweenCommits} runs something while no commit is being written. */
  public Reclaimer(
      CurrentKeys keys,
      HotWriter writer,
      Consumer<Runnable> betweenCommits,
      Compactor compactor,
      ColdTier cold,
      KeyIndexer indexer,
      RunBuilder builder,
      ReclaimPolicy policy,
      Machine machine,
      Counters counters) {
    this.keys = keys;
    this.writer = writer;
    this.betweenCommits = betweenCommits;
    this.compactor = compactor;
    this.cold = cold;
    this.indexer = indexer;
    this.builder = builder;
    this.policy = policy;
    this.machine = machine;
    this.counters = counters;
  }

  int epoch() {
    return keys.peek().epoch();
  }

  /** Tells whether a new epoch may give anything back. */
  boolean hasRetired() {
    KeyMark mark = keys.peek().mark();
    return mark.retired() > 0 || (builder.shape().keepsTime() && mark.ids() > 0);
  }

  /** Tells whether there is so much to give back that it is worth the copying. */
  boolean isDue() {
    KeyMark mark = keys.peek().mark();
    int absent = Math.min(absentIds(), mark.live());
    long text =
        keys.peek().retiredTextBytes(mark)
            + (absent == 0 ? 0 : mark.textBytes() / mark.ids() * absent);
    KeyMark without =
        new KeyMark(mark.ids(), mark.textBytes(), mark.retired() + absent, mark.successions());
    return without.retired() > 0 && policy.isDue(without, text, Run.bytes(cold.runs().all()));
  }

  /**
   * Returns how many vertices have expired, at least. They are counted again when a spill has
   * expired, or the ids have grown by half.
   */
  private int absentIds() {
    Steps steps = builder.shape().steps();
    if (steps == null) {
      return 0;
    }
    ColdTier.Settled settled = cold.pin();
    try {
      KeyMark mark = settled.progress().keys();
      List<Run> spills = settled.runs().spills();
      long oldest = spills.isEmpty() ? 0 : spills.getFirst().id();
      if (oldest != counted.oldestSpill || 2L * mark.ids() >= 3L * counted.ids) {
        counted =
            new Count(
                oldest, Math.max(1, mark.ids()), AbsentIds.count(spills, mark, builder.shape()));
      }
      return counted.absent;
    } finally {
      settled.runs().release();
    }
  }

  /**
   * Starts a new epoch, with a snapshot of all durable commits. The caller holds the publisher's
   * lock.
   *
   * @param publish puts that snapshot into the manifest
   */
  void reclaim(BaseFormat format, BiFunction<Cold, SnapshotState, Cold> publish) {
    keys.swapOutEarlier(() -> builder.files().staging(machine.newId(), 0));
    indexer.without(
        () -> {
          try (Resources resources = new Resources()) {
            Epoch next = new Epoch(format, resources);
            for (int round = 0; round < ROUNDS_BESIDE_COMMITS && next.isFarBehind(); round++) {
              next.catchUp();
            }
            betweenCommits.accept(
                () -> {
                  next.catchUp();
                  writer.renumber(next.settled.keys(), () -> next.install(publish));
                });
          }
        });
    counters.renumberings.increment();
    if (!isDue()) {
      indexer.update();
    }
  }

  /** Returns runs that have all durable commits. */
  ColdTier.Settled settle() {
    writer.freeze(progress -> progress);
    compactor.spillFrozen();
    return cold.pin();
  }

  /** The next epoch, as far as it has been copied. */
  private final class Epoch {
    private final Resources resources;
    private final Keys newKeys;
    private final Renumbering ids;
    private final AbsentIds absent;
    private final KeyCopy keyCopy;
    private final SnapshotState snapshot;
    private final List<Manifest.Spill> entries = new ArrayList<>();
    private RunSet runs;
    private Progress settled;

    /** How many of the present epoch's spills are in the copy. */
    private int spillsCopied;

    Epoch(BaseFormat format, Resources resources) {
      this.resources = resources;
      long keysId = machine.newId();
      resources.add(keysId, cold::deleteIfUnnamed);
      newKeys = resources.add(keys.next(keysId, machine.newId()), Keys::close);
      ColdTier.Settled source = settle();
      try {
        KeyMark mark = source.progress().keys();
        Shape shape = builder.shape();
        StreamClock clock =
            shape.keepsTime() ? StreamClock.of(source.progress().positions()) : StreamClock.NONE;
        List<Run> spills = source.runs().spills();
        Projection window =
            shape.keepsTime()
                ? new Projection(
                    shape,
                    spills,
                    History.of(List.of()),
                    cold.vertices(mark),
                    shape.firstKeptStep(clock.time()),
                    Steps.FOR_EVER,
                    builder.workers())
                : null;
        absent = new AbsentIds(window == null ? new BitSet() : window.absent());
        Vertices vertices = absent.retiredIn(cold.vertices(mark));
        ids = resources.add(new Renumbering(vertices), Renumbering::close);
        keyCopy = new KeyCopy(keys.peek(), mark, newKeys, ids::newId, policy.textInMemory());
        settled = renumbered(source.progress());
        History all =
            window != null
                ? window
                : History.of(List.of(source.runs().stack().history(0), RunSet.historyOf(spills)));
        Run base =
            own(builder.base(machine.newId(), all, vertices, format, ids), source.runs().all());
        List<Run> events =
            window == null
                ? List.of()
                : List.of(copy(builder.forSpills(clock.time(), true), spills, vertices));
        List<Long> basis = events.stream().map(Run::id).toList();
        runs =
            new RunSet(
                new RunStack(shape, List.of(base)),
                settled.version(),
                events,
                settled.version(),
                basis);
        spillsCopied = spills.size();
        snapshot =
            SnapshotState.of(
                settled,
                newKeys.epoch(),
                runs.stack(),
                machine.now(),
                new SnapshotState.Timed(clock, basis, 0));
      } finally {
        source.runs().release();
      }
    }

    boolean isFarBehind() {
      List<Run> spills = cold.runs().spills();
      return writer.unsettledBytes() + Run.bytes(spills.subList(spillsCopied, spills.size()))
          > SMALL_ROUND_BYTES;
    }

    /** Copies the commits that have become durable since the last round. */
    void catchUp() {
      ColdTier.Settled source = settle();
      try {
        List<Run> all = source.runs().spills();
        List<Run> spills = all.subList(spillsCopied, all.size());
        if (!spills.isEmpty()) {
          Vertices vertices = cold.vertices(source.progress().keys());
          int[] revived = absent.revive(spills, vertices, builder.shape());
          if (revived.length > 0) {
            ids.revive(revived, keyCopy.copiedIds());
            keyCopy.revive(revived);
          }
          settled = renumbered(source.progress());
          Run spill =
              copy(builder.forSpills(Times.NONE, false), spills, absent.retiredIn(vertices));
          runs = runs.withSpill(spill, settled.version());
          spillsCopied = all.size();
        }
      } finally {
        source.runs().release();
      }
    }

    void install(BiFunction<Cold, SnapshotState, Cold> publish) {
      cold.replaceEpoch(
          newKeys,
          runs,
          state -> publish.apply(state.withSpills(settled, List.copyOf(entries)), snapshot));
    }

    private Run copy(RunBuilder spiller, List<Run> spills, Vertices vertices) {
      Run spill =
          own(spiller.spill(machine.newId(), RunSet.historyOf(spills), vertices, ids), spills);
      entries.add(new Manifest.Spill(spill.id(), settled));
      return spill;
    }

    private Progress renumbered(Progress progress) {
      KeyMark mark = keyCopy.advanceTo(progress.keys());
      // Now, so that little is left for the time when commits wait.
      var _ = newKeys.persist(mark);
      return progress.with(mark);
    }

    private Run own(Run run, List<Run> sources) {
      resources.add(run.id(), cold::deleteIfUnnamed);
      resources.add(run, Run::release);
      counters.bytesRead.add(Run.bytes(sources));
      counters.chunkBytes.add(run.bytes());
      return run;
    }
  }
}
