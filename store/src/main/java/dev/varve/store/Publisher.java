package dev.varve.store;

import dev.varve.SnapshotOptions;
import dev.varve.chunkstore.History;
import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Vertices;
import dev.varve.core.Order;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import dev.varve.pmemstore.Generation;
import dev.varve.recovery.Manifest.Cold;
import dev.varve.recovery.Progress;
import dev.varve.recovery.SnapshotState;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Takes snapshots and merges runs, one job at a time. It reads through a cut like any reader, so
 * ingest and compaction go on beside it. Their spills are numbered by id, so a new base does not
 * concern them.
 */
final class Publisher {
  /** A stack is merged before it grows past this, if the background has not got round to it. */
  private static final int TALLEST_STACK = 12;

  private final Turns turns;
  private final Writing writing;
  private final Tiers tiers;
  private final Pipeline pipeline;
  private final Compactor compactor;
  private final int spillsBeforeMerge;

  /** What is to be published. */
  private record Source(Cut cut, Progress progress, long records, long bytes) {}

  Publisher(Writing writing, Pipeline pipeline, Compactor compactor, int spillsBeforeMerge) {
    this.writing = writing;
    this.pipeline = pipeline;
    this.compactor = compactor;
    this.spillsBeforeMerge = spillsBeforeMerge;
    tiers = writing.tiers();
    turns = new Turns(writing.health());
  }

  /** Publishes every durable commit, and returns the cut of that snapshot. */
  Cut snapshot(SnapshotOptions options) {
    try {
      return turns.holding(
          () -> {
            options.name().ifPresent(new Catalog(cold())::requireUnused);
            return turns.get(() -> publishAll(options));
          });
    } finally {
      compactor.wake();
    }
  }

  void drop(String name) {
    turns.holding(
        () -> {
          new Catalog(cold()).requireNamed(name);
          return turns.get(() -> change(cold -> new Catalog(cold).drop(name)));
        });
  }

  /** Does one merge that is due, and tells whether there was any. */
  boolean step() {
    return turns.get(() -> mergeStack() || mergeSpills());
  }

  /** Does the merges that snapshots have made due. */
  void finish() {
    turns.run(
        () -> {
          while (mergeStack()) {
            writing.health().requireWriting();
          }
        });
  }

  private Cut publishAll(SnapshotOptions options) {
    compactor.leaveToPublisher(true);
    try {
      if (tiers.layers().stack().runs().size() >= TALLEST_STACK) {
        mergeStack();
      }
      publish(pipeline.frozen(this::source), options);
      SnapshotState newest = cold().newest();
      return Cut.of(tiers, newest.version(), newest.keys(), tiers.layers().stack().runs());
    } finally {
      compactor.leaveToPublisher(false);
    }
  }

  /** Takes the spills and the frozen generation, which together end at {@code progress}. */
  private Source source(Progress progress) {
    Cut cut =
        tiers.cut(
            layers ->
                new Cut(
                    tiers,
                    progress.version(),
                    progress.keys(),
                    layers.stack(),
                    layers.spills(),
                    layers.frozen().stream()
                        .map(generation -> new HotHistory(tiers, generation, false))
                        .toList()));
    Layers layers = tiers.layers();
    long bytesPerRecord =
        (long) tiers.shape.directions().size()
            * Records.width(tiers.shape.weighted())
            * Integer.BYTES;
    long hot = layers.frozen().stream().mapToLong(Generation::bytes).sum();
    // Headers make short lists look up to three times as long as they are.
    return new Source(
        cut,
        progress,
        MergePolicy.records(layers.spills()) + hot / bytesPerRecord / 2,
        bytes(layers.spills()) + hot);
  }

  private void publish(Source source, SnapshotOptions options) {
    Cut cut = source.cut;
    Order order = options.setsOrder() ? options.order() : cold().order();
    UnaryOperator<Cold> naming = cold -> options.name().map(new Catalog(cold)::name).orElse(cold);
    List<Run> below = cut.stack.runs();
    boolean rewrite =
        below.isEmpty()
            || order != cold().order()
            || (options.full() && (cut.isChanged() || below.size() > 1));
    try (Resources resources = new Resources()) {
      Run run;
      RunStack stack;
      try {
        if (!rewrite && !cut.isChanged()) {
          options.name().ifPresent(name -> change(naming));
          return;
        }
        boolean base = rewrite || MergePolicy.outgrowsBase(below, source.records);
        long id = tiers.machine.newId();
        run =
            base
                ? tiers.builder().base(id, cut.everything(), cut.vertices(), order)
                : tiers.builder().upper(id, cut, cut.vertices(), cut.stack);
        resources.add(run, Run::release);
        writing.counters().bytesRead.add(source.bytes + (base ? bytes(below) : 0));
        stack = new RunStack(tiers.shape, Layers.join(base ? List.of() : below, List.of(run)));
      } finally {
        cut.users.release();
      }
      Instant now = tiers.machine.now().truncatedTo(ChronoUnit.MILLIS);
      SnapshotState snapshot =
          new SnapshotState(
              "", cut.version, source.progress.keys(), stack.edges(), now, ids(stack));
      compactor.settle(
          stack, run, source.progress, cold -> naming.apply(published(cold, snapshot, order)));
    }
    writing.counters().snapshots.increment();
    compactor.indexKeys();
  }

  private boolean mergeStack() {
    RunStack stack = tiers.layers().stack();
    if (stack.runs().size() < 2) {
      return false;
    }
    int first =
        MergePolicy.outgrowsBase(stack.runs(), 0) ? 0 : MergePolicy.mergeFrom(stack.runs(), 1);
    if (first < 0) {
      return false;
    }
    SnapshotState newest = cold().newest();
    Vertices vertices = Cut.vertices(tiers.keys.at(newest.keys()));
    long id = tiers.machine.newId();
    Run run =
        first == 0
            ? tiers.builder().base(id, stack.history(0), vertices, cold().order())
            : tiers.builder().upper(id, stack.history(first), vertices, stack.lowest(first));
    try {
      RunStack merged =
          new RunStack(tiers.shape, Layers.join(stack.lowest(first).runs(), List.of(run)));
      writing.install(
          run,
          manifest ->
              manifest.with(
                  published(
                      manifest.cold(), newest.withRuns(ids(merged)), manifest.cold().order())));
      tiers.change(layers -> layers.withStack(merged, newest.version()));
      writing.counters().bytesRead.add(bytes(stack.runs().subList(first, stack.runs().size())));
    } finally {
      run.release();
    }
    writing.counters().merges.increment();
    return true;
  }

  /**
   * Publishing is what finally drops removed edges, so a stream that never asks for a snapshot gets
   * one too.
   */
  private boolean mergeSpills() {
    if (tiers.layers().spills().size() < spillsBeforeMerge) {
      return false;
    }
    record Settled(Layers layers, Progress progress) {}
    Settled settled = compactor.steadily(() -> new Settled(tiers.layers(), cold().settled()));
    List<Run> spills = settled.layers.spills();
    Progress progress = settled.progress;
    int first = MergePolicy.mergeFrom(spills, 0);
    if (first < 0 || MergePolicy.worthPublishing(settled.layers.stack().runs(), spills)) {
      Cut cut =
          new Cut(
              tiers,
              progress.version(),
              progress.keys(),
              settled.layers.stack(),
              spills,
              List.of());
      publish(
          new Source(cut, progress, MergePolicy.records(spills), bytes(spills)),
          SnapshotOptions.defaults());
    } else {
      History history =
          History.of(
              spills.subList(first, spills.size()).stream()
                  .map(run -> run.history(Ranking.IDENTITY))
                  .toList());
      Run merged =
          tiers
              .builder()
              .spill(tiers.machine.newId(), history, Cut.vertices(tiers.keys.at(progress.keys())));
      try {
        compactor.replaceSpills(first, spills.size(), merged);
        writing.counters().bytesRead.add(bytes(spills.subList(first, spills.size())));
      } finally {
        merged.release();
      }
    }
    writing.counters().merges.increment();
    return true;
  }

  private Cold published(Cold cold, SnapshotState snapshot, Order order) {
    return new Catalog(cold).publish(snapshot, order, tiers.home.settings().keepSnapshots());
  }

  private boolean change(UnaryOperator<Cold> change) {
    writing.ledger().update(manifest -> manifest.with(change.apply(manifest.cold())));
    return true;
  }

  private Cold cold() {
    return writing.ledger().manifest().cold();
  }

  private static long bytes(List<Run> runs) {
    return runs.stream().mapToLong(Run::bytes).sum();
  }

  private static List<Long> ids(RunStack stack) {
    return stack.runs().stream().map(Run::id).toList();
  }
}
