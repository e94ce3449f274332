package dev.varve.query.result;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.platform.RefCount;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.lists.StackLists;
import dev.varve.query.state.Columns;
import java.util.Objects;

/** The id of each rank, copied from a base run so that a result need not keep that run open. */
public final class RankedIds {
  /** Ids are copied this many at a time, between which mapped pages may be dropped. */
  private static final int STEP = 1 << 18;

  /** The copy that all results on one base run share. */
  private record Shared(Pages ids, RefCount users) {}

  private final Pages ids;
  private final int ranked;

  /** What is added to a later rank to give its id. */
  private final int shift;

  private final int bound;
  private final Runnable release;

  private RankedIds(Pages ids, Numbering numbering, Runnable release) {
    this.ids = ids;
    this.release = release;
    ranked = numbering.ranking().ranked();
    shift = numbering.ranking().id(ranked) - ranked;
    bound = numbering.bound();
  }

  /** Returns the copy that stays with a base run, and is made for the first result on it. */
  public static RankedIds shared(Numbering numbering, Run base) {
    Ranking ranking = numbering.ranking();
    Shared shared =
        base.derived(
            Shared.class,
            () -> {
              Pages ids = Pages.allocate((long) ranking.ranked() * Integer.BYTES);
              ranking.copyIds(0, ranking.ranked(), ids.address());
              return new Shared(ids, new RefCount(ids::discard));
            },
            made -> made.users.release());
    shared.users.retain();
    return new RankedIds(shared.ids, numbering, shared.users::release);
  }

  /** Returns a copy that is one of a run's columns. */
  public static RankedIds copied(Numbering numbering, Columns columns, StackLists layers) {
    Ranking ranking = numbering.ranking();
    Pages ids = columns.ints(ranking.ranked()).pages();
    for (int from = 0, to; from < ranking.ranked(); from = to) {
      to = from + Math.min(STEP, ranking.ranked() - from);
      ranking.copyIds(from, to, ids.address() + (long) from * Integer.BYTES);
      columns.visited(to - from);
      layers.passed(from, to);
    }
    layers.mapped.drop();
    return new RankedIds(ids, numbering, () -> {});
  }

  int bound() {
    return bound;
  }

  int get(int rank) {
    return Objects.checkIndex(rank, bound) < ranked
        ? Memory.intAt(ids.address(), rank)
        : rank + shift;
  }

  void release() {
    release.run();
  }
}
