package dev.varve.cli.ingest;

import dev.varve.Varve;
import dev.varve.core.Batch;
import dev.varve.core.VarveException;
import dev.varve.core.internal.Updates;
import dev.varve.formats.read.Tally;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Commits a feed in three stages at once: a thread of its own parses, the caller's looks keys up,
 * and the store's makes them durable. Each commit is chained to the one before, so a failure leaves
 * no hole. The caller's thread never waits for input, and so hears of any failure at once.
 */
public final class IngestPipeline implements BatchReader.Outlet {
  private static final int LEAST_BATCHES = 3;

  /** Small batches come in greater numbers, so that they can share a sync. */
  private static final int MOST_BATCHES = 64;

  private static final int ROWS_IN_FLIGHT = 1 << 16;

  private sealed interface Signal {}

  private record Filled(Batch batch, Tally tally) implements Signal {}

  private record Settled() implements Signal {}

  private record Ended(@Nullable Throwable failure) implements Signal {}

  private record InFlight(Filled filled, CompletableFuture<Long> outcome) {}

  private final Varve store;
  private final boolean inStep;
  private long handedOver;
  private final Mailbox<Signal> events = new Mailbox<>();
  private final Mailbox<Batch> spare = new Mailbox<>();
  private final Queue<InFlight> pending = new ArrayDeque<>();
  private @Nullable CompletableFuture<Long> last;
  private Tally durable = Tally.NOTHING;

  /**
   * If it is {@code inStep}, each commit waits until {@code onDurable} has returned for the one
   * before.
   */
  public IngestPipeline(Varve store, boolean inStep) {
    this.store = store;
    this.inStep = inStep;
  }

  /**
   * Commits all of {@code feed}, and tells {@code onDurable} after each commit. Returns the failure
   * that ended it early, if any, once all that came before is durable.
   */
  public @Nullable Throwable run(BatchReader feed, Consumer<Tally> onDurable) {
    int batches = Math.clamp(ROWS_IN_FLIGHT / feed.stepsPerBatch(), LEAST_BATCHES, MOST_BATCHES);
    for (int i = 0; i < batches; i++) {
      spare.add(new Batch());
    }
    Thread parser =
        Thread.ofPlatform()
            .name("varve-parser")
            .daemon()
            .uncaughtExceptionHandler((_, failure) -> abort(failure))
            .start(() -> parse(feed));
    try {
      return commitAll(onDurable);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new VarveException("the ingest was interrupted", e);
    } finally {
      parser.interrupt();
    }
  }

  private void parse(BatchReader feed) {
    try {
      feed.run(this);
      events.add(new Ended(null));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private @Nullable Throwable commitAll(Consumer<Tally> onDurable) throws InterruptedException {
    Ended end = null;
    while (end == null || !pending.isEmpty()) {
      Signal event = events.take();
      if (end == null && event instanceof Filled filled) {
        commit(filled);
      } else if (end == null && event instanceof Ended ended) {
        end = ended;
      }
      while (!pending.isEmpty() && pending.element().outcome().isDone()) {
        InFlight commit = pending.remove();
        if (commit.outcome().isCompletedExceptionally()) {
          return commit.outcome().exceptionNow();
        }
        durable = commit.filled().tally();
        spare.add(commit.filled().batch().clear());
        onDurable.accept(durable);
      }
    }
    return end.failure();
  }

  private void commit(Filled filled) {
    if (filled.batch().size() == 0 && Updates.of(filled.batch()).positions().isEmpty()) {
      pending.add(new InFlight(filled, CompletableFuture.completedFuture(0L)));
      return;
    }
    handedOver = System.nanoTime();
    if (inStep) {
      pending.add(
          new InFlight(
              filled,
              CompletableFuture.supplyAsync(() -> store.commit(filled.batch()), Runnable::run)));
      return;
    }
    CompletableFuture<Long> outcome =
        last == null ? store.commitAsync(filled.batch()) : store.commitAfter(last, filled.batch());
    last = outcome;
    pending.add(new InFlight(filled, outcome));
    var _ = outcome.whenComplete((_, _) -> events.add(new Settled()));
  }

  /** From any thread: ends the run with {@code failure}, after the batches that are filled. */
  public void abort(Throwable failure) {
    events.add(new Ended(failure));
  }

  /** Returns the {@link System#nanoTime} at which the last commit went to the store. */
  public long handedOver() {
    return handedOver;
  }

  /** Returns how far the durable commits reach. */
  public Tally durable() {
    return durable;
  }

  @Override
  public Batch empty() throws InterruptedException {
    return spare.take();
  }

  @Override
  public void filled(Batch batch, Tally tally) {
    events.add(new Filled(batch, tally));
  }
}
