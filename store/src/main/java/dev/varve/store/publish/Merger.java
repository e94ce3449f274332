package dev.varve.store.publish;

import dev.varve.chunkstore.MergePolicy;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.chunkstore.write.RunBuilder;
import dev.varve.core.internal.Steps;
import dev.varve.core.internal.Times;
import dev.varve.log.Progress;
import dev.varve.log.StreamClock;
import dev.varve.platform.Machine;
import dev.varve.platform.health.Counters;
import dev.varve.platform.health.Health;
import dev.varve.platform.threads.Supervision;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.SnapshotState;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Merges runs, as the {@link MergePolicy} says. It takes turns with the {@link Publisher}. */
public final class Merger {

  /**
   * A snapshot first waits for a merge if the stack is this tall, since each run slows every read.
   */
  private static final int TALLEST_STACK = 12;

  private final Publisher publisher;
  private final ColdTier cold;
  private final RunBuilder builder;
  private final Machine machine;
  private final Health health;
  private final Counters counters;
  private final int spillsBeforeMerge;
  private volatile boolean cancelled;

  /** The spill that expiry has made last. */
  private long onlyVertices;

  public Merger(
      Publisher publisher,
      ColdTier cold,
      RunBuilder builder,
      int spillsBeforeMerge,
      Machine machine,
      Health health,
      Counters counters) {
    this.publisher = publisher;
    this.cold = cold;
    this.builder = builder;
    this.spillsBeforeMerge = spillsBeforeMerge;
    this.machine = machine;
    this.health = health;
    this.counters = counters;
  }

  /**
   * Does one merge that is due, and tells whether there was any.
   *
   * @throws CancellationException after {@link #cancel}
   */
  public boolean step() {
    return health.attempt(
        Health.Job.MERGE,
        () ->
            cancellably(
                () -> publisher.reclaimIfDue() || expire() || mergeSpills() || mergeStack()));
  }

  /** Makes room on the stack for one more run, if the background has not got round to it. */
  public void beforeSnapshot() {
    if (cold.runs().stack().runs().size() >= TALLEST_STACK) {
      publisher.lock.get(this::mergeStack);
    }
  }

  /**
   * Ends the step that is under way as soon as it can, and all later ones. They leave nothing
   * behind.
   */
  public void cancel() {
    cancelled = true;
  }

  private boolean cancellably(Supplier<Boolean> merge) {
    Runnable check =
        () -> {
          if (cancelled) {
            throw new CancellationException("the store is closing");
          }
        };
    return publisher.lock.get(
        () -> {
          check.run();
          return new Supervision(check, _ -> {}).run(merge);
        });
  }

  private boolean mergeStack() {
    RunStack stack = cold.runs().stack();
    int first =
        stack.runs().size() < 2
            ? -1
            : MergePolicy.outgrowsBase(stack.runs(), 0)
                ? 0
                : MergePolicy.mergeFrom(stack.runs(), 1);
    if (first < 0) {
      return false;
    }
    SnapshotState newest = cold.state().newest();
    Vertices vertices = cold.vertices(newest.keys());
    long id = machine.newId();
    Run run =
        first == 0
            ? builder.base(id, stack.history(0), vertices, cold.state().base())
            : builder.upper(id, stack.history(first), vertices, stack.lowest(first));
    try {
      RunStack merged = stack.lowest(first).with(run);
      cold.replaceStack(
          merged,
          newest.version(),
          cold.state().settled(),
          state -> publisher.published(state, newest.withRuns(merged.ids()), state.base()));
    } finally {
      run.release();
    }
    counters.bytesRead.add(Run.bytes(stack.runs().subList(first, stack.runs().size())));
    counters.merges.increment();
    return true;
  }

  /**
   * Drops the spills whose events have all expired. It goes by the clock of the runs alone, since a
   * crash or a backup may fall back to them.
   */
  private boolean expire() {
    Shape shape = builder.shape();
    Steps steps = shape.steps();
    if (steps == null) {
      return false;
    }
    ColdTier.Settled settled = cold.pin();
    try {
      StreamClock clock = StreamClock.of(settled.progress().positions());
      long firstKept = steps.firstKept(clock.time());
      List<Manifest.Spill> spills =
          cold.state().spills().subList(0, settled.runs().spills().size());
      int expired =
          (int) spills.stream().takeWhile(spill -> steps.at(spill.time()) < firstKept).count();
      if (!clock.keepsVertices() && expired > 0) {
        cold.dropSpills(expired);
        return true;
      }
      // The vertices that were added by themselves stay, in a spill of their own.
      if (expired > 1 || (expired == 1 && spills.getFirst().run() != onlyVertices)) {
        onlyVertices =
            mergeSpills(settled.runs().spills().subList(0, expired), 0, settled.progress());
        return true;
      }
      return false;
    } finally {
      settled.runs().release();
    }
  }

  /**
   * Publishing is what finally drops removed edges, so a stream that never asks for a snapshot gets
   * one too.
   */
  private boolean mergeSpills() {
    if (cold.runs().spills().size()
        < Math.max(spillsBeforeMerge, builder.shape().keepsTime() ? 2 : 0)) {
      return false;
    }
    ColdTier.Settled settled = cold.pin();
    try {
      List<Run> spills = settled.runs().spills();
      int first = MergePolicy.mergeFrom(spills, 0);
      if (builder.shape().keepsTime()) {
        mergeSpills(spills, first < 0 ? spills.size() - 2 : first, settled.progress());
      } else if (first < 0 || MergePolicy.worthPublishing(settled.runs().stack().runs(), spills)) {
        publisher.publishSpills(settled.runs(), settled.progress());
      } else {
        mergeSpills(spills, first, settled.progress());
      }
    } finally {
      settled.runs().release();
    }
    counters.merges.increment();
    return true;
  }

  /**
   * Returns the id of the merged spill. Only the oldest loses expired events; see {@code Timeline}.
   */
  private long mergeSpills(List<Run> spills, int first, Progress end) {
    List<Run> some = spills.subList(first, spills.size());

    Run merged =
        builder
            .forSpills(first == 0 ? StreamClock.of(end.positions()).time() : Times.NONE, first == 0)
            .spill(machine.newId(), RunSet.historyOf(some), cold.vertices(end.keys()));
    try {
      cold.replaceSpills(first, spills.size(), merged);
    } finally {
      merged.release();
    }
    counters.bytesRead.add(Run.bytes(some));
    return merged.id();
  }
}
