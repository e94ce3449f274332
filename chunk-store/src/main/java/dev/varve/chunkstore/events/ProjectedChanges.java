package dev.varve.chunkstore.events;

import dev.varve.chunkstore.Ranking;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.Records;
import java.util.List;

/**
 * What turns a stack into a later projection. The out-lists of the vertices that have new or
 * expired events are projected afresh, so no weight is ever found by subtracting.
 */
public final class ProjectedChanges implements History, AutoCloseable {
  private static final int IDS_PER_TASK = 256;

  private final RunStack stack;
  private final Projection projection;
  private final IdTable isTouched;
  private final int[] touched;

  /**
   * Finds the vertices whose lists may have changed.
   *
   * @param older the spills that the stack was projected from
   * @param newer all events that those lack
   * @param firstKept the oldest step of the projection
   */
  public ProjectedChanges(
      RunStack stack,
      Projection projection,
      List<Run> older,
      History newer,
      long firstKept,
      int ids) {
    this.stack = stack;
    this.projection = projection;
    try (Resources onFailure = new Resources()) {
      isTouched = onFailure.add(new IdTable(ids), IdTable::close);
      newer.addSizes(Direction.OUT, isTouched);
      older.forEach(
          spill -> Expiry.addSources(spill, projection.shape().ofHistory(), firstKept, isTouched));
      touched = isTouched.idsInUse().toArray();
      onFailure.keep();
    }
  }

  /** Removes all edges of a touched vertex, and adds those that it has now. */
  @Override
  public void read(Direction direction, int id, Records into) {
    if (isTouched.get(id) == 0) {
      return;
    }
    Ranking ranking = stack.ranking();
    Records list = new Records(stack.shape().weighted());
    if (ranking.rank(id) >= 0) {
      stack.read(direction, ranking.rank(id), list);
      list.translate(0, ranking::id);
    }
    int old = list.size();
    projection.read(direction, id, list);
    for (int i = 0; i < list.size(); i++) {
      // Rounding could otherwise give an undirected edge a new weight at only one of its ends.
      if (stack.shape().directed() || isTouched.get(list.neighbor(i)) != 0) {
        into.add(list.neighbor(i) | (i < old ? Records.REMOVED : 0), list.weight(i));
      }
    }
  }

  @Override
  public void addSizes(Direction direction, IdTable sizes) {
    Records list = new Records(stack.shape().weighted());
    for (int id : touched) {
      list.clear();
      read(direction, id, list);
      sizes.add(id, list.size());
    }
  }

  @Override
  public void pour(Direction direction, RecordSink sink) {
    sink.workers()
        .forEach(
            Math.ceilDiv(touched.length, IDS_PER_TASK),
            (_, task) -> {
              Records list = new Records(stack.shape().weighted());
              for (int i = task * IDS_PER_TASK;
                  i < Math.min(touched.length, (task + 1L) * IDS_PER_TASK);
                  i++) {
                if (sink.wants(touched[i])) {
                  list.clear();
                  read(direction, touched[i], list);
                  sink.append(touched[i], list);
                }
              }
            });
  }

  /** Tells whether so many lists are touched that a new base takes less time. */
  public boolean outgrowsStack() {
    long records = 0;
    for (int id : touched) {
      int rank = stack.ranking().rank(id);
      records += 1 + (rank < 0 ? 0 : stack.degree(Direction.OUT, rank));
    }
    return 4 * records > stack.records();
  }

  @Override
  public void close() {
    isTouched.close();
  }
}
