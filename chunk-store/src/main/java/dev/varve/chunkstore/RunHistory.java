package dev.varve.chunkstore;

import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.function.IntUnaryOperator;

/** A run as records by id: for each vertex its removals, and then its adds. */
final class RunHistory implements History {
  private static final int ENTRIES_PER_TASK = 1 << 16;
  private static final int STRIPES_PER_EVICTION = 8;

  private final Run run;
  private final Ranking ranking;
  private final IntUnaryOperator toId;
  private final boolean weighted;

  /** {@code ranking} is the numbering that the run is written in. */
  RunHistory(Run run, Ranking ranking) {
    this.run = run;
    this.ranking = ranking;
    toId = ranking::id;
    weighted = run.added(Direction.OUT).weighted();
  }

  @Override
  public void read(Direction direction, int id, Records into) {
    int rank = ranking.rank(id);
    if (rank >= 0) {
      int first = into.size();
      run.read(direction, rank, into);
      translate(into, first);
    }
  }

  @Override
  public void evict() {
    run.evict();
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    addSizes(run.removed(direction), sizes);
    addSizes(run.added(direction), sizes);
    run.evict();
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    pour(run.removed(direction), Records.REMOVED, sink);
    pour(run.added(direction), 0, sink);
    if (sink.isTight()) {
      run.evict();
    }
  }

  private void addSizes(Lists lists, IdTable sizes) {
    for (int entry = 0; entry < lists.entries(); entry++) {
      sizes.add(ranking.id(lists.vertex(entry)), lists.degree(entry));
    }
  }

  private void pour(Lists lists, int flag, RecordSink sink) {

    sink.workers()
        .forEach(
            lists instanceof PlainLists ? Math.ceilDiv(lists.entries(), ENTRIES_PER_TASK) : 0,
            (worker, task) -> pourInline(lists, task * ENTRIES_PER_TASK, flag, sink));
    sink.workers()
        .forEach(
            lists.stripes().size(),
            (worker, number) -> {
              pour(lists, lists.stripes().get(number), flag, sink);
              if (sink.isTight() && number % STRIPES_PER_EVICTION == 0) {
                run.evictChunks();
              }
            });
  }

  private void pourInline(Lists lists, int from, int flag, RecordSink sink) {
    Records list = new Records(weighted);
    int to = from + Math.min(ENTRIES_PER_TASK, lists.entries() - from);
    for (int entry = from; entry < to; entry++) {
      if (lists.degree(entry) <= IndexEntry.INLINE) {
        pour(lists, lists.vertex(entry), flag, list, sink);
      }
    }
  }

  private void pour(Lists lists, Stripe stripe, int flag, RecordSink sink) {
    Records list = new Records(weighted);
    for (int slot = 0; slot < stripe.slots(); slot++) {
      pour(lists, lists.slot(stripe.firstSlot() + slot), flag, list, sink);
    }
  }

  private void pour(Lists lists, int rank, int flag, Records list, RecordSink sink) {
    int id = ranking.id(rank);
    if (sink.wants(id)) {
      list.clear();
      lists.appendTo(list, rank, flag);
      translate(list, 0);
      sink.append(id, list);
    }
  }

  private void translate(Records records, int first) {
    if (!ranking.isIdentity()) {
      records.translate(first, toId);
    }
  }
}
