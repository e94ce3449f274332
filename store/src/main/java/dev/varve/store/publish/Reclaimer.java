package dev.varve.store.publish;

import dev.varve.adjacency.HotWriter;
import dev.varve.chunkstore.BaseFormat;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.events.EventScan;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.read.Connected;
import dev.varve.chunkstore.read.Layers;
import dev.varve.chunkstore.write.Renumbering;
import dev.varve.core.internal.EventState;
import dev.varve.keys.CurrentKeys;
import dev.varve.keys.KeyCopy;
import dev.varve.keys.KeyMark;
import dev.varve.keys.Keys;
import dev.varve.log.CommitPoint;
import dev.varve.platform.Resources;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.recovery.SnapshotState;
import dev.varve.store.view.Versions;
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

  /**
   * Analytics spend time on the ids of expired vertices too, so a snapshot has at most one for so
   * many.
   */
  private static final int IDS_PER_ABSENT = 6;

  /** Among fewer ids that time is less than an epoch's syncs. */
  private static final int FEW_IDS = 1 << 16;

  private final Works works;
  private final AbsentIds absentIds;
  private final CurrentKeys keys;
  private final HotWriter writer;
  private final Consumer<Runnable> betweenCommits;
  private final Compactor compactor;
  private final ReclaimPolicy policy;

  /** {@code betweenCommits} runs something while no commit is being written. */
  public Reclaimer(
      Works works,
      CurrentKeys keys,
      HotWriter writer,
      Versions versions,
      Consumer<Runnable> betweenCommits,
      Compactor compactor,
      ReclaimPolicy policy) {
    this.works = works;
    this.keys = keys;
    this.writer = writer;
    absentIds = new AbsentIds(works.builder().shape(), () -> writer.pin(versions::of));
    this.betweenCommits = betweenCommits;
    this.compactor = compactor;
    this.policy = policy;
  }

  int epoch() {
    return keys.peek().epoch();
  }

  /** Tells whether a new epoch may give anything back. */
  boolean hasRetired() {
    KeyMark mark = keys.peek().mark();
    return mark.retired() > 0 || (works.builder().shape().keepsTime() && mark.ids() > 0);
  }

  /** Returns how many ids there may be before a commit waits for {@link #isDueNow}. */
  public int idsBeforeLook() {
    return absentIds.idsBeforeLook(2 * policy.leastBytes() / policy.bytesPerVertex());
  }

  /** Returns how many vertices have no event in the window of a later clock. */
  int expiringAt(long clock) {
    return absentIds.countAt(clock);
  }

  /** Tells whether there are more than so many ids, and a new epoch would have no more. */
  boolean wouldShrinkTo(int ids) {
    KeyMark mark = keys.peek().mark();
    return mark.ids() > ids && mark.live() - absentIds.count() <= ids;
  }

  /** Tells whether a snapshot would have too many ids that are no vertices. */
  boolean isSparse() {
    KeyMark mark = keys.peek().mark();
    return mark.ids() >= FEW_IDS
        && absentIds.countOnce(mark, writer.clock()) > mark.ids() / IDS_PER_ABSENT;
  }

  /** Tells whether there is so much to give back that it is worth the copying. */
  boolean isDue() {
    KeyMark mark = keys.peek().mark();
    return isDue(mark, mark.live())
        && isDue(mark, absentIds.countOnce(mark, works.cold().state().settled().events().clock()));
  }

  /** Does the same, after a fresh count of the vertices that have expired. */
  boolean isDueNow() {
    return isDue(keys.peek().mark(), absentIds.count());
  }

  private boolean isDue(KeyMark mark, int expired) {
    int absent = works.builder().shape().keepsTime() ? Math.min(expired, mark.live()) : 0;
    long text =
        keys.peek().retiredTextBytes(mark)
            + (absent == 0 ? 0 : mark.textBytes() / mark.ids() * absent);
    KeyMark without =
        new KeyMark(mark.ids(), mark.textBytes(), mark.retired() + absent, mark.successions());
    return without.retired() > 0
        && policy.isDue(without, text, Run.bytes(works.cold().runs().all()));
  }

  /**
   * Starts a new epoch, with a snapshot of all durable commits. The caller holds the publisher's
   * lock.
   *
   * @param publish puts that snapshot into the manifest
   */
  void reclaim(BaseFormat format, BiFunction<Cold, SnapshotState, Cold> publish) {
    keys.swapOutEarlier(() -> works.builder().files().staging(works.machine().newId(), 0));
    works
        .indexer()
        .without(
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
    absentIds.restart(keys.peek().mark().ids());
    works.counters().renumberings.increment();
    if (!isDue()) {
      works.indexer().update();
    }
  }

  /** Returns runs that have all durable commits. */
  ColdTier.Settled settle() {
    writer.freeze(point -> point);
    compactor.spillFrozen();
    return works.cold().pin();
  }

  /** The next epoch, as far as it has been copied. */
  private final class Epoch {
    private final Resources resources;
    private final Keys newKeys;
    private final Renumbering ids;
    private final BitSet absent;
    private final KeyCopy keyCopy;
    private final SnapshotState snapshot;
    private final List<Manifest.Spill> entries = new ArrayList<>();
    private final List<Run> runs = new ArrayList<>();
    private CommitPoint settled;

    /** How many of the present epoch's spills are in the copy. */
    private int spillsCopied;

    Epoch(BaseFormat format, Resources resources) {
      this.resources = resources;
      long keysId = works.machine().newId();
      resources.add(keysId, works.cold()::deleteIfUnnamed);
      newKeys = resources.add(keys.next(keysId, works.machine().newId()), Keys::close);
      ColdTier.Settled source = settle();
      try {
        KeyMark mark = source.point().keys();
        Shape shape = works.builder().shape();
        List<Run> spills = source.runs().spills();
        EventState state = source.point().events();
        absent =
            shape.keepsTime()
                ? AbsentIds.in(Selection.of(shape, spills, state, works.cold().vertices(mark)))
                : new BitSet();
        Vertices vertices = AbsentIds.retire(absent, works.cold().vertices(mark));
        ids = resources.add(new Renumbering(vertices), Renumbering::close);
        keyCopy = new KeyCopy(keys.peek(), mark, newKeys, ids::newId, policy.textInMemory());
        settled = renumbered(source.point());
        Layers layers = new Layers(source.runs(), List.of(), settled.version(), state, vertices);
        RunStack stack =
            new RunStack(
                shape,
                List.of(
                    own(
                        layers.base(works.builder(), works.machine().newId(), format, ids),
                        source.runs().all())));
        SnapshotState.Timed timed = SnapshotState.Timed.NONE;
        if (shape.keepsTime()) {
          copy(spills, vertices);
          BitSet present = (BitSet) Connected.in(stack).clone();
          layers.events().lone().stream().map(ids::newId).forEach(present::set);
          timed =
              new SnapshotState.Timed(
                  state,
                  entries.stream().map(Manifest.Spill::run).toList(),
                  settled.keys().live() - present.cardinality());
        }
        spillsCopied = spills.size();
        snapshot = SnapshotState.of(settled, newKeys.epoch(), stack, works.machine().now(), timed);
      } finally {
        source.runs().release();
      }
    }

    boolean isFarBehind() {
      List<Run> spills = works.cold().runs().spills();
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
          Vertices vertices = works.cold().vertices(source.point().keys());
          int[] revived = revive(spills, source.point(), vertices);
          if (revived.length > 0) {
            ids.revive(revived, keyCopy.copiedIds());
            keyCopy.revive(revived);
          }
          settled = renumbered(source.point());
          copy(spills, AbsentIds.retire(absent, vertices));
          spillsCopied = all.size();
        }
      } finally {
        source.runs().release();
      }
    }

    void install(BiFunction<Cold, SnapshotState, Cold> publish) {
      works
          .cold()
          .replaceEpoch(
              newKeys,
              runs,
              state -> publish.apply(state.withSpills(settled, List.copyOf(entries)), snapshot));
    }

    /** Takes the ids that later spills name again out of the absent ones, and returns them. */
    private int[] revive(List<Run> spills, CommitPoint end, Vertices vertices) {
      if (absent.isEmpty()) {
        return new int[0];
      }
      try (EventScan scan =
          Selection.of(works.builder().shape(), spills, end.events(), vertices).scan()) {
        BitSet revived = scan.named();
        revived.and(absent);
        absent.andNot(revived);
        return revived.stream().toArray();
      }
    }

    /** Spills of events are copied one by one, so that they still expire one by one. */
    private void copy(List<Run> spills, Vertices vertices) {
      Shape shape = works.builder().shape();
      for (List<Run> some :
          shape.keepsTime() ? spills.stream().map(List::of).toList() : List.of(spills)) {
        long id = works.machine().newId();
        if (!shape.keepsTime()) {
          own(works.builder().spill(id, RunSet.historyOf(some), vertices, ids), some);
        } else if (some.getFirst().events().header().lone() > 0
            || !some.getFirst().hasExpired(shape.windowStart(settled.events().clock()))) {
          own(
              works
                  .builder()
                  .events(id, Selection.of(shape, some, settled.events(), vertices), ids),
              some);
        } else {
          continue;
        }
        entries.add(new Manifest.Spill(id, settled.version()));
      }
    }

    private CommitPoint renumbered(CommitPoint point) {
      KeyMark mark = keyCopy.advanceTo(point.keys());
      // Now, so that little is left for the time when commits wait.
      var _ = newKeys.persist(mark);
      return point.with(mark);
    }

    private Run own(Run run, List<Run> sources) {
      resources.add(run.id(), works.cold()::deleteIfUnnamed);
      runs.add(resources.add(run, Run::release));
      works.counters().bytesRead.add(Run.bytes(sources));
      works.counters().chunkBytes.add(run.bytes());
      return run;
    }
  }
}
