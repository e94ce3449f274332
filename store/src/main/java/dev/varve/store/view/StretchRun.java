package dev.varve.store.view;

import dev.varve.Stretch;
import dev.varve.core.Reading;
import dev.varve.keys.KeyView;
import dev.varve.platform.threads.Supervision;
import dev.varve.platform.threads.Workers;
import dev.varve.query.LocalAlgorithm;
import dev.varve.query.Result;
import dev.varve.query.result.RunResult;
import dev.varve.query.table.PagedResult;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The run of an algorithm on one stretch, for which a worker builds the graph ahead of its turn.
 */
final class StretchRun implements AutoCloseable {
  /** Each stretch that is being built takes the memory for that. */
  private static final int MOST_AHEAD = 4;

  private final Thread caller = Thread.currentThread();
  private final Runner runner;
  private final Stretch stretch;
  private final Version part;
  private final Workers.Tasks building;
  private volatile @Nullable PagedResult totals;
  private volatile boolean closed;

  private StretchRun(Runner runner, Version whole, Stretch stretch, Workers workers) {
    this.runner = runner;
    this.stretch = stretch;
    part = whole.read(Reading.between(stretch.from(), stretch.to()));
    building =
        workers.start(1, (_, _) -> new Supervision(this::requireWanted, _ -> {}).run(this::build));
  }

  static void each(
      Runner runner,
      Version whole,
      Iterator<Stretch> stretches,
      BiConsumer<Stretch, Result> visitor) {
    Workers workers = whole.analytics().builder.workers();
    int ahead = workers.count() == 1 ? 0 : Math.min(MOST_AHEAD, workers.count());
    Queue<StretchRun> waiting = new ArrayDeque<>();
    try {
      while (stretches.hasNext() || !waiting.isEmpty()) {
        while (stretches.hasNext() && waiting.size() <= ahead) {
          waiting.add(new StretchRun(runner, whole, stretches.next(), workers));
        }
        try (StretchRun next = waiting.remove();
            Result result = next.run()) {
          visitor.accept(next.stretch, result);
        }
      }
    } finally {
      waiting.forEach(StretchRun::close);
    }
  }

  @Override
  public void close() {
    closed = true;
    try {
      building.join();
    } catch (RuntimeException e) {
      // Its own turn has reported that, or will never come.
    } finally {
      part.release();
    }
  }

  private KeyView build() {
    totals = EventTotals.of(part, runner.algorithm(), runner.options()).orElse(null);
    boolean needsRun = totals == null && !(runner.algorithm() instanceof LocalAlgorithm);
    return needsRun ? part.buildPart(runner.algorithm().needs().weights()) : part.keys;
  }

  private Result run() {
    building.join();
    PagedResult known = totals;
    return known != null ? new RunResult(known) : runner.run(part);
  }

  private void requireWanted() {
    if (closed || caller.isInterrupted() || runner.options().cancelWhen().getAsBoolean()) {
      throw new CancellationException("the run was cancelled");
    }
  }
}
