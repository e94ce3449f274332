package dev.varve.chunkstore;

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
  public void addSizes(Direction direction, IdTable sizes) {
    addSizes(run.removed(direction), sizes);
    addSizes(run.added(direction), sizes);
    run.evict();
  }

  @Override
  public void pour(Direction direction, Window window) {
    pour(run.removed(direction), Records.REMOVED, window);
    pour(run.added(direction), 0, window);
    if (window.isTight()) {
      run.evict();
    }
  }

  private void addSizes(Lists lists, IdTable sizes) {
    for (int entry = 0; entry < lists.entries(); entry++) {
      sizes.add(ranking.id(lists.vertex(entry)), lists.degree(entry));
    }
  }

  private void pour(Lists lists, int flag, Window window) {
    lists.expectLookups(lists.entries());
    window
        .workers()
        .forEach(
            Math.ceilDiv(lists.entries(), ENTRIES_PER_TASK),
            (worker, task) -> pourInline(lists, task * ENTRIES_PER_TASK, flag, window));
    window
        .workers()
        .forEach(
            lists.stripes().size(),
            (worker, number) -> {
              pour(lists, lists.stripes().get(number), flag, window);
              if (window.isTight() && number % STRIPES_PER_EVICTION == 0) {
                run.evictChunks();
              }
            });
  }

  private void pourInline(Lists lists, int from, int flag, Window window) {
    Records list = new Records(weighted);
    int to = from + Math.min(ENTRIES_PER_TASK, lists.entries() - from);
    for (int entry = from; entry < to; entry++) {
      if (lists.degree(entry) <= IndexEntry.INLINE) {
        pour(lists, lists.vertex(entry), flag, list, window);
      }
    }
  }

  private void pour(Lists lists, Stripe stripe, int flag, Window window) {
    Records list = new Records(weighted);
    for (int slot = 0; slot < stripe.slots(); slot++) {
      pour(lists, lists.slot(stripe.firstSlot() + slot), flag, list, window);
    }
  }

  private void pour(Lists lists, int rank, int flag, Records list, Window window) {
    int id = ranking.id(rank);
    if (window.wants(id)) {
      list.clear();
      lists.appendTo(list, rank, flag);
      translate(list, 0);
      window.append(id, list);
    }
  }

  private void translate(Records records, int first) {
    if (!ranking.isIdentity()) {
      records.translate(first, toId);
    }
  }
}
