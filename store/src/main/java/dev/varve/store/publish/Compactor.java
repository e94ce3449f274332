package dev.varve.store.publish;

import dev.varve.adjacency.ArenaPool;
import dev.varve.adjacency.GenerationHistory;
import dev.varve.adjacency.HotGraph;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.log.Progress;
import dev.varve.platform.Machine;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.health.StageLock;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Empties frozen generations onto the SSD, and frees their arenas of the readers that are left. */
public final class Compactor {

  private final HotGraph hot;
  private final ArenaPool arenas;
  private final ColdTier cold;
  private final KeyIndexer indexer;
  private final RunBuilder builder;
  private final Machine machine;
  private final Health health;
  private final Counters counters;
  private final StageLock lock;
  private final AtomicBoolean spilled = new AtomicBoolean();
  private volatile boolean leftToPublisher;

  public Compactor(
      HotGraph hot,
      ArenaPool arenas,
      ColdTier cold,
      KeyIndexer indexer,
      RunBuilder builder,
      Machine machine,
      Health health,
      Counters counters) {
    this.hot = hot;
    this.arenas = arenas;
    this.cold = cold;
    this.indexer = indexer;
    this.builder = builder;
    this.machine = machine;
    this.health = health;
    this.counters = counters;
    lock = new StageLock(health);
  }

  /** Does what is due, and tells whether there was anything. */
  public boolean step() {
    return health.attempt(
        Health.Job.COMPACTION,
        () -> {
          boolean due = arenas.isVacancyDue();
          return lock.get(() -> ((due || !leftToPublisher) && spill()) || (due && evacuate()))
              || indexKeys();
        });
  }

  /** Compacts the frozen generation, if there is one. */
  public void compact() {
    lock.get(this::spill);
    indexKeys();
  }

  /** Does the same without looking at the keys. */
  void spillFrozen() {
    lock.get(this::spill);
  }

  /** Does what it takes for the pool to have vacant arenas. */
  public void vacateArenas() {
    lock.get(() -> arenas.hasVacancy() || spill() || evacuate());
  }

  /** Has {@link #step} leave the frozen generation to a snapshot, until its arenas are needed. */
  void leaveToPublisher(boolean leave) {
    leftToPublisher = leave;
  }

  private boolean spill() {
    List<GenerationHistory> frozen = hot.pinFrozen();
    if (frozen.isEmpty()) {
      return false;
    }
    Progress end = frozen.getFirst().end().orElseThrow();
    Run run;
    try {
      List<GenerationHistory> oldest = frozen.subList(0, 1);
      Vertices vertices = cold.vertices(end.keys());
      run =
          builder.shape().keepsTime()
              ? builder.events(
                  machine.newId(),
                  Selection.of(builder.shape(), oldest, end.events(), vertices),
                  null)
              : builder.spill(machine.newId(), oldest.getFirst(), vertices);
    } finally {
      frozen.forEach(GenerationHistory::close);
    }
    try {
      cold.addSpill(run, end);
    } finally {
      run.release();
    }
    counters.bytesRead.add(frozen.getFirst().bytes());
    counters.compactions.increment();
    spilled.set(true);
    return true;
  }

  private boolean evacuate() {
    boolean moved = arenas.evacuate(() -> builder.files().staging(machine.newId(), 0));
    counters.evacuations.add(moved ? 1 : 0);
    return moved;
  }

  private boolean indexKeys() {
    boolean due = spilled.getAndSet(false);
    if (due) {
      indexer.update();
    }
    return due;
  }
}
