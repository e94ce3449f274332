package dev.varve.store;

import dev.varve.chunkstore.History;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Vertices;
import dev.varve.chunkstore.Window;
import dev.varve.core.Direction;
import dev.varve.core.Order;
import dev.varve.keys.KeyMark;
import dev.varve.keys.KeyView;
import dev.varve.platform.RefCount;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Supervision;
import dev.varve.pmemstore.Generation;
import dev.varve.query.engine.GraphVersion;
import dev.varve.query.point.PointReader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One version across all tiers: a stack of runs, and the history that came after it.
 *
 * <p>That history starts out in generations. When one is to be recycled, the cut is moved off it
 * onto a run, so that no reader holds up the writer.
 */
final class Cut implements History, GraphVersion.Changes {
  private static final long CHECK_MILLIS = 50;

  final Tiers tiers;
  final long version;
  final KeyView keys;
  final RunStack stack;
  final RefCount users;

  /**
   * Held for reading while one vertex's records are copied, and for writing while the layers
   * change.
   */
  private final StampedLock moving = new StampedLock();

  private final ReentrantLock freezing = new ReentrantLock();
  private final List<Run> held = new ArrayList<>();
  private final boolean changed;
  private List<History> spills;
  private volatile List<HotHistory> hot;
  private volatile @Nullable RunStack frozen;
  private volatile long edges = -1;

  /** Creates a cut, which uses the runs and the tiers until its own last user is gone. */
  Cut(
      Tiers tiers,
      long version,
      KeyMark mark,
      RunStack stack,
      List<Run> spills,
      List<HotHistory> hot) {
    this.tiers = tiers;
    this.version = version;
    this.stack = stack;
    this.hot = hot;
    this.spills = spills.stream().map(run -> run.history(Ranking.IDENTITY)).toList();
    keys = tiers.keys.at(mark);
    changed = !spills.isEmpty() || !hot.isEmpty();
    Layers.join(stack.runs(), spills).forEach(run -> held.add(run.retain()));
    tiers.users.retain();
    users = new RefCount(this::free);
  }

  /** Returns the cut of a snapshot. */
  static Cut of(Tiers tiers, long version, KeyMark mark, List<Run> runs) {
    return new Cut(tiers, version, mark, new RunStack(tiers.shape, runs), List.of(), List.of());
  }

  /**
   * Returns the cut of all layers, which end at {@code version}. No shard may be changing.
   *
   * @param live tells the generation that takes writes, if any does
   */
  static Cut ofLayers(Tiers tiers, long version, KeyMark mark, Predicate<Generation> live) {
    return tiers.cut(
        layers -> {
          if (version == layers.version()) {
            return of(tiers, version, mark, layers.stack().runs());
          }
          List<HotHistory> hot =
              layers.generations().stream()
                  .map(generation -> new HotHistory(tiers, generation, live.test(generation)))
                  .toList();
          return new Cut(tiers, version, mark, layers.stack(), layers.spills(), hot);
        });
  }

  /** Tells whether there may be anything after the stack. */
  boolean isChanged() {
    return changed;
  }

  Vertices vertices() {
    return vertices(keys);
  }

  static Vertices vertices(KeyView keys) {
    return new Vertices(keys.mark().ids(), keys.mark().retired(), keys::isRetired, keys::retired);
  }

  /** Returns the whole graph as a history, the stack included. */
  History everything() {
    return History.of(List.of(stack.history(0), this));
  }

  @Override
  public void addSizes(Direction direction, IntArray sizes) {
    forEachLayer(layer -> layer.addSizes(direction, sizes));
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    long stamp = moving.readLock();
    try {
      for (History spill : spills) {
        spill.read(direction, id, into);
      }
      for (HotHistory layer : hot) {
        layer.read(direction, id, into);
      }
    } finally {
      moving.unlockRead(stamp);
    }
  }

  @Override
  public void pour(Direction direction, Window window) {
    forEachLayer(layer -> layer.pour(direction, window));
  }

  /** Visits the layers after the stack, oldest first. They stay in place meanwhile. */
  void forEachLayer(Consumer<History> visitor) {
    long stamp = moving.readLock();
    try {
      spills.forEach(visitor);
      hot.forEach(visitor);
    } finally {
      moving.unlockRead(stamp);
    }
  }

  @Override
  public long edges() {
    if (edges < 0) {
      edges = changed ? tiers.scratchBuilder().countEdges(this, vertices(), stack) : stack.edges();
    }
    return edges;
  }

  GraphVersion forAnalytics() {
    RunStack whole = changed ? frozen : stack;
    return new GraphVersion(
        whole != null ? whole : stack,
        whole != null ? null : this,
        keys,
        tiers.keyUsers,
        version,
        Math.min(version, tiers.lastRemoval));
  }

  @Override
  public PointReader reader() {
    return new Adjacency(this)::neighbors;
  }

  /** What came after the stack goes into a temporary run, which later calls share. */
  @Override
  public RunStack toRuns() {
    // Another thread may be writing that run, and this one can be cancelled while it waits.
    while (!freezing.tryLock()) {
      Supervision.step(0, 0);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(CHECK_MILLIS));
    }
    try {
      RunStack whole = frozen != null ? frozen : build();
      frozen = whole;
      return whole;
    } finally {
      freezing.unlock();
    }
  }

  boolean uses(Generation generation) {
    return hot.stream().anyMatch(layer -> layer.generation() == generation);
  }

  /** Reads {@code spill} in place of a generation, if the cut has all of it. For the compactor. */
  void replace(Generation generation, Run spill) {
    if (uses(generation) && hot.getFirst().isWhole()) {
      moveOldest(spill.retain());
    }
  }

  /** Copies what the cut has of a generation to a temporary run. For the compactor. */
  void leave(Generation generation) {
    if (uses(generation)) {
      moveOldest(tiers.scratchBuilder().spill(tiers.machine.newId(), hot.getFirst(), vertices()));
    }
  }

  /** Generations are recycled in order, so the one in question is always the cut's oldest. */
  private void moveOldest(Run spill) {
    HotHistory oldest = hot.getFirst();
    hold(spill);
    long stamp = moving.writeLock();
    spills = Layers.join(spills, List.of(spill.history(Ranking.IDENTITY)));
    hot = hot.subList(1, hot.size());
    moving.unlockWrite(stamp);
    oldest.close();
  }

  private RunStack build() {
    long id = tiers.machine.newId();
    Run run =
        stack.runs().isEmpty()
            ? tiers.scratchBuilder().base(id, this, vertices(), Order.AUTO)
            : tiers.scratchBuilder().upper(id, this, vertices(), stack);
    hold(run);
    return new RunStack(tiers.shape, Layers.join(stack.runs(), List.of(run)));
  }

  private synchronized void hold(Run run) {
    held.add(run);
  }

  private void free() {
    tiers.forget(this);
    hot.forEach(HotHistory::close);
    synchronized (this) {
      held.forEach(Run::release);
    }
    tiers.users.release();
  }
}
