package dev.varve.store.publish;

import dev.varve.chunkstore.MergePolicy;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunSet;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.events.Selection;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.internal.EventState;
import dev.varve.core.internal.Steps;
import dev.varve.keys.KeyMark;
import dev.varve.log.CommitPoint;
import dev.varve.platform.health.Health;
import dev.varve.platform.threads.Supervision;
import dev.varve.recovery.Manifest;
import dev.varve.recovery.SnapshotState;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Merges runs, as the {@link MergePolicy} says. It takes turns with the {@link Publisher}. */
public final class Merger {

  /**
   * A snapshot first waits for a merge if the stack is this tall, since each run slows every read.
   */
  private static final int TALLEST_STACK = 12;

  private final Works works;
  private final Publisher publisher;
  private final int spillsBeforeMerge;
  private volatile boolean cancelled;

  public Merger(Works works, Publisher publisher, int spillsBeforeMerge) {
    this.works = works;
    this.publisher = publisher;
    this.spillsBeforeMerge = spillsBeforeMerge;
  }

  /**
   * Does one merge that is due, and tells whether there was any.
   *
   * @throws CancellationException after {@link #cancel}
   */
  public boolean step() {
    return works
        .health()
        .attempt(
            Health.Chore.MERGE,
            () -> cancellably(() -> publisher.reclaimIfDue() || mergeSpills() || mergeStack()));
  }

  /** Makes room on the stack for one more run, if the background has not got round to it. */
  public void beforeSnapshot() {
    if (works.cold().runs().stack().runs().size() >= TALLEST_STACK) {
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
    RunStack stack = works.cold().runs().stack();
    int first =
        stack.runs().size() < 2
            ? -1
            : MergePolicy.outgrowsBase(stack.runs(), 0)
                ? 0
                : MergePolicy.mergeFrom(stack.runs(), 1);
    if (first < 0) {
      return false;
    }
    SnapshotState newest = works.cold().state().newest();
    Vertices vertices = works.cold().vertices(newest.keys());
    long id = works.machine().newId();
    Run run =
        first == 0
            ? works.builder().base(id, stack.history(0), vertices, works.cold().state().base())
            : works.builder().upper(id, stack.history(first), vertices, stack.lowest(first));
    try {
      RunStack merged = stack.lowest(first).with(run);
      works
          .cold()
          .replaceStack(
              merged,
              newest.version(),
              works.cold().state().settled(),
              state -> publisher.published(state, newest.withRuns(merged.ids()), state.base()));
    } finally {
      run.release();
    }
    works.counters().bytesRead.add(Run.bytes(stack.runs().subList(first, stack.runs().size())));
    works.counters().merges.increment();
    return true;
  }

  private boolean mergeSpills() {
    ColdTier.Settled settled = works.cold().pin();
    try {
      Steps steps = works.builder().shape().steps();
      return steps == null ? mergeEdges(settled) : expire(settled) || mergeEvents(settled, steps);
    } finally {
      settled.runs().release();
    }
  }

  /**
   * Publishing is what finally drops removed edges, so a stream that never asks for a snapshot gets
   * one too.
   */
  private boolean mergeEdges(ColdTier.Settled settled) {
    List<Run> spills = settled.runs().spills();
    if (spills.size() < spillsBeforeMerge) {
      return false;
    }
    int first = MergePolicy.mergeFrom(spills, 0);
    if (first < 0 || MergePolicy.worthPublishing(settled.runs().stack().runs(), spills)) {
      publisher.publishSpills(settled.runs(), settled.point());
      works.counters().merges.increment();
    } else {
      List<Run> some = spills.subList(first, spills.size());
      replace(
          first,
          some,
          works
              .builder()
              .spill(
                  works.machine().newId(),
                  RunSet.historyOf(some),
                  works.cold().vertices(settled.point().keys())),
          state -> state);
    }
    return true;
  }

  /**
   * Drops the spills whose events have all expired. It goes by the clock of the runs alone, since a
   * crash or a backup may fall back to them. Vertices that were added by themselves stay.
   */
  private boolean expire(ColdTier.Settled settled) {
    CommitPoint end = settled.point();
    Set<Long> needless = new HashSet<>();
    for (Run spill : settled.runs().spills()) {
      boolean expired = spill.hasExpired(works.builder().shape().windowStart(end.events().clock()));
      if (expired && spill.events().header().lone() == 0) {
        needless.add(spill.id());
      } else if (expired && spill.records() > 0) {
        replace(
            settled.runs().spills().indexOf(spill),
            List.of(spill),
            merged(List.of(spill), end.events(), end.keys()),
            state -> state);
        return true;
      }
    }
    if (!needless.isEmpty()) {
      works.cold().dropSpills(needless);
    }
    return !needless.isEmpty();
  }

  private boolean mergeEvents(ColdTier.Settled settled, Steps steps) {
    MergePolicy.Group group =
        MergePolicy.events(settled.runs(), 2 * spillsBeforeMerge, steps).orElse(null);
    if (group == null) {
      return false;
    }
    List<Run> some = settled.runs().spills().subList(group.first(), group.end());
    int place = settled.runs().basis().indexOf(some.getFirst());
    if (place < 0) {
      replace(
          group.first(),
          some,
          merged(some, settled.point().events(), settled.point().keys()),
          state -> state);
      return true;
    }
    // The newest snapshot gets the merged spill too, so that has all that the snapshot has.
    SnapshotState newest = works.cold().state().newest();
    Run merged = merged(some, newest.timed().state(), newest.keys());
    SnapshotState next =
        newest.withSpills(
            ColdTier.splice(
                newest.timed().spills(), place, place + some.size(), List.of(merged.id())));
    replace(group.first(), some, merged, state -> publisher.published(state, next, state.base()));
    return true;
  }

  private Run merged(List<Run> spills, EventState state, KeyMark keys) {
    return works
        .builder()
        .events(
            works.machine().newId(),
            Selection.of(works.builder().shape(), spills, state, works.cold().vertices(keys)),
            null);
  }

  private void replace(
      int first, List<Run> spills, Run merged, UnaryOperator<Manifest.Cold> snapshots) {
    try {
      works.cold().replaceSpills(first, first + spills.size(), merged, snapshots);
    } finally {
      merged.release();
    }
    works.counters().bytesRead.add(Run.bytes(spills));
    works.counters().merges.increment();
  }
}
