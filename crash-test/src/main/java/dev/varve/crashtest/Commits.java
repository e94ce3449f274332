package dev.varve.crashtest;

import dev.varve.core.BadInputException;
import dev.varve.core.Batch;
import dev.varve.core.DiskFullException;
import dev.varve.crashtest.model.Change;
import dev.varve.crashtest.model.ModelHistory;
import dev.varve.store.Store;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** Commits to one opening of a store, and enters each outcome in the history. */
final class Commits {
  private record Queued(Change change, CompletableFuture<Long> outcome) {}

  private final Store store;
  private final ModelHistory history;
  private final ReportBuilder tally;
  private final Queue<Queued> queue = new ArrayDeque<>();

  Commits(Store store, ModelHistory history, ReportBuilder tally) {
    this.store = store;
    this.history = history;
    this.tally = tally;
  }

  /** Commits and waits, which also writes all that is queued. */
  void commit(Batch batch) {
    CompletableFuture<Long> outcome = new CompletableFuture<>();
    queue.add(new Queued(Change.of(batch), outcome));
    try {
      outcome.complete(store.commit(batch));
    } catch (RuntimeException e) {
      outcome.completeExceptionally(e);
    }
    settle();
  }

  void enqueue(Batch batch) {
    queue.add(new Queued(Change.of(batch), store.commitAsync(batch)));
    // A caller that finds the queue full writes it.
    settle();
  }

  /** Writes one group, if any commit is queued. */
  void writeGroup() {
    store.step(Store.Step.LOG);
    settle();
  }

  /** Enters the commits that are done, and throws the gravest of their failures. */
  void settle() {
    RuntimeException failure = null;
    while (!queue.isEmpty() && queue.peek().outcome.isDone()) {
      Queued done = queue.remove();
      if (!done.outcome.isCompletedExceptionally()) {
        history.acknowledge(done.change, done.outcome.resultNow());
        tally.commits++;
      } else if (done.outcome.exceptionNow() instanceof RuntimeException e) {
        if (!(e instanceof DiskFullException || e instanceof BadInputException)) {
          history.doubt(done.change);
        }
        failure = failure == null || failure instanceof DiskFullException ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
