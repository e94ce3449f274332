package dev.varve.store.publish;

import dev.varve.adjacency.ArenaPool;
import dev.varve.adjacency.GenerationHistory;
import dev.varve.adjacency.HotGraph;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.log.CommitPoint;
import dev.varve.platform.health.Health;
import dev.varve.platform.health.StageLock;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Empties frozen generations onto the SSD, and frees their arenas of the readers that are left. */
public final class Compactor {

  private final Works works;
  private final HotGraph hot;
  private final ArenaPool arenas;
  private final StageLock lock;
  private final AtomicBoolean spilled = new AtomicBoolean();
  private volatile boolean leftToPublisher;

  public Compactor(Works works, HotGraph hot, ArenaPool arenas) {
    this.works = works;
    this.hot = hot;
    this.arenas = arenas;
    lock = new StageLock(works.health());
  }

  /** Does what is due, and tells whether there was anything. */
  public boolean step() {
    return works
        .health()
        .attempt(
            Health.Chore.COMPACTION,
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
    CommitPoint end = frozen.getFirst().end().orElseThrow();
    Run run;
    try {
      List<GenerationHistory> oldest = frozen.subList(0, 1);
      Vertices vertices = works.cold().vertices(end.keys());
      run =
          works.builder().shape().keepsTime()
              ? works
                  .builder()
                  .events(
                      works.machine().newId(),
                      Selection.of(works.builder().shape(), oldest, end.events(), vertices),
                      null)
              : works.builder().spill(works.machine().newId(), oldest.getFirst(), vertices);
    } finally {
      frozen.forEach(GenerationHistory::close);
    }
    try {
      works.cold().addSpill(run, end);
    } finally {
      run.release();
    }
    works.counters().bytesRead.add(frozen.getFirst().bytes());
    works.counters().compactions.increment();
    spilled.set(true);
    return true;
  }

  private boolean evacuate() {
    boolean moved =
        arenas.evacuate(() -> works.builder().files().staging(works.machine().newId(), 0));
    works.counters().evacuations.add(moved ? 1 : 0);
    return moved;
  }

  private boolean indexKeys() {
    boolean due = spilled.getAndSet(false);
    if (due) {
      works.indexer().update();
    }
    return due;
  }
}
