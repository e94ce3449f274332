package dev.varve.query.loops;

import dev.varve.platform.memory.Outlined;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import org.jspecify.annotations.Nullable;

/** Gathers for each vertex along its own lists, all parts of which come to one worker. */
final class Pull implements ListSource.Sink<ListBatch> {
  private final EdgeRound round;
  private final Workspace workspace;
  private final long @Nullable [] frontier;

  Pull(EdgeRound round, Workspace workspace) {
    this.round = round;
    this.workspace = workspace;
    frontier = round.isFromAll() ? null : round.bits();
  }

  @Override
  public void accept(int number, ListBatch batch) {
    Workspace.Worker worker = workspace.worker(number);
    worker.records += batch.records();
    Outlined.run(
        () ->
            worker.next.addShared(
                batch.vertices, round.loops.pull(round.function, batch, frontier)));
  }
}
