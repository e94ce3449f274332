package dev.varve.query.loops;

import dev.varve.platform.memory.Outlined;
import dev.varve.query.lists.InPlaceLists;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;

/** Gathers for each vertex along its own lists. A list that is split goes through the bins. */
final class Pull implements ListSource.Sink<ListBatch> {
  private static final long[] UNUSED = {};

  private final EdgeRound round;
  private final Workspace workspace;
  private final long[] frontier;

  Pull(EdgeRound round, Workspace workspace) {
    this.round = round;
    this.workspace = workspace;
    frontier = round.sums && round.fromAll ? UNUSED : round.bits();
  }

  @Override
  public void accept(int number, ListBatch batch) {
    Outlined.run(() -> pull(workspace.worker(number), batch));
  }

  private void pull(Workspace.Worker worker, ListBatch batch) {
    worker.records += batch.records();
    Loops loops = round.loops;
    int[] targets = batch.vertices;
    if (round.sums) {
      int count =
          round.fromAll
              ? loops.sumAll(round.function, batch, worker.values)
              : loops.sumSome(round.function, batch, frontier, worker.values);
      if (batch.split) {
        worker.outbox.post(targets, worker.values, count);
      } else {
        worker.next.addShared(targets, loops.gather(round.function, targets, worker.values, count));
      }
    } else if (batch.split) {
      worker.outbox.pull(batch, frontier);
    } else {
      worker.next.addShared(targets, loops.pull(round.function, batch, frontier));
    }
  }

  @Override
  public boolean readsInPlace(boolean compressed) {
    return (round.fromAll && !compressed) || !round.sums;
  }

  @Override
  public void acceptInPlace(int number, InPlaceLists lists) {
    Workspace.Worker worker = workspace.worker(number);
    worker.records +=
        round.sums
            ? round.loops.sumInPlace(round.function, lists)
            : lists.packed != null
                ? round.loops.pullPacked(round.function, lists, frontier)
                : round.loops.pullInPlace(round.function, lists, frontier);
    worker.next.addShared(lists.vertices);
  }
}
