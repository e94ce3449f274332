package dev.varve.crashtest;

import dev.varve.Status;
import dev.varve.Tier;
import dev.varve.View;
import dev.varve.core.Batch;
import dev.varve.core.Order;
import dev.varve.crashtest.model.ModelGraph;
import dev.varve.crashtest.model.ModelHistory;
import dev.varve.crashtest.model.Violation;
import dev.varve.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** One opening of the store, and all that its users and its background threads may do next. */
final class Session {
  private record Held(View view, long version) {}

  private final Trial trial;
  private final Store store;
  private final RandomGenerator random;
  private final ModelHistory history;
  private final Commits commits;
  private final List<Held> held = new ArrayList<>();
  private boolean closed;

  Session(Trial trial, Store store) {
    this.trial = trial;
    this.store = store;
    random = trial.random;
    history = trial.history;
    commits = new Commits(store, history, trial.tally);
  }

  boolean isClosed() {
    return closed;
  }

  boolean hasStopped() {
    return !closed && store.status().failure().isPresent();
  }

  /** Holds the store to all that was promised before it was opened. */
  void check() {
    history.requireAllowed(store.version());
    trial.names.check(store, history);
    ModelGraph expected = history.reopen(store.version());
    try (View view = store.view()) {
      expected.requireIn(view, "the store");
    }
    Violation.requireEqual(store.positions(), expected.positions(), "the source positions");
    trial.workload.check(store);
  }

  void step() {
    switch (trial.actions.next(random)) {
      case COMMIT -> commit();
      case GROUP -> enqueue();
      case APPLY -> store.step(Store.Step.APPLY);
      case COMPACT -> store.step(Store.Step.COMPACT);
      case MERGE -> store.step(Store.Step.MERGE);
      case FLUSH_ALL -> {
        store.flushAll();
        if (!trial.setting.inMemory()) {
          history.promiseAll();
        }
      }
      case COMPACT_ALL -> {
        store.compact();
        history.promiseAll();
      }
      case HOLD_VIEW -> held.add(new Held(store.view(), history.acknowledged()));
      case RELEASE_VIEW -> release();
      case SNAPSHOT -> held.add(new Held(trial.names.take(store, history), history.acknowledged()));
      case DROP -> trial.names.dropOne(store);
      case BACKUP -> backUp();
      case CLOSE -> close();
    }
  }

  void commit() {
    commits.commit(nextBatch());
  }

  /** Closes the store, which on a machine that has crashed only gives its memory back. */
  void close() {
    notePaths();

    closed = true;
    try {
      store.close();
    } catch (RuntimeException e) {
      settleAfter(e);
      throw e;
    }
    commits.settle();
    // A close that returns has lost nothing, whatever came before.
    history.promiseAll();
  }

  private void notePaths() {
    Status status = store.status();
    ReportBuilder tally = trial.tally;
    tally.took("write-through", store.counters().writtenThrough.sum() > 0);
    tally.took(
        "write-through of several slices",
        store.counters().writtenThrough.sum() > 2 * LargeBatches.MOST_UPDATES
            && status.capacity().getOrDefault(Tier.LOG, 0L) > 1 << 20);
    tally.took("renumbering", store.counters().renumberings.sum() > 0);
    tally.took("evacuation", store.counters().evacuations.sum() > 0);
    tally.took("locality by choice", status.choosesOrder() && status.order() == Order.LOCALITY);
    status.levels().forEach(level -> tally.took("lists in " + level.name(), level.lists() > 0));
  }

  /** The backup of a store that has stopped may rightly have commits that are in doubt. */
  private void backUp() {
    if (!hasStopped()) {
      trial.backups.take(store, history);
    }
  }

  private void settleAfter(RuntimeException failure) {
    try {
      commits.settle();
    } catch (RuntimeException e) {
      if (!e.equals(failure)) {
        failure.addSuppressed(e);
      }
    }
  }

  private void enqueue() {
    for (int left = 1 + random.nextInt(8); left > 0; left--) {
      commits.enqueue(nextBatch());
    }
    // What stays queued joins a later group, or is written by closing.
    if (random.nextInt(4) > 0) {
      commits.writeGroup();
    }
  }

  private Batch nextBatch() {
    Batch batch = trial.workload.next(store, random);
    if (store.version() != history.acknowledged()) {
      throw new Violation("the workload has committed by itself; it must return its batches");
    }
    return batch;
  }

  private void release() {
    if (!held.isEmpty()) {
      Held old = held.remove(random.nextInt(held.size()));
      try (View view = old.view) {
        trial.faults.suspended(() -> history.at(old.version).requireIn(view, "a held view"));
      }
    }
  }
}
