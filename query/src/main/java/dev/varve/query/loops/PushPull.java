package dev.varve.query.loops;

import dev.varve.core.Direction;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;

/**
 * An edgeMap over a source of lists. It pushes along the lists of the frontier, or pulls along
 * those of the targets that listen, whichever the source finds cheaper.
 */
public record PushPull(ListSource source, Workspace workspace) implements EdgeEngine {
  @Override
  public void edgeMap(EdgeRound round, Direction direction) {
    ListSource.Pass pass = source.plan(direction, round.frontier, round);
    workspace.posting(
        round,
        workspace.team.shares(pass.work()),
        pass.pulls()
            ? () -> source.scan(direction.reverse(), round, pass.work(), new Pull(round, workspace))
            : () -> source.read(direction, round.frontier, pass.work(), this::push));
  }

  @Override
  public Traffic traffic() {
    return new Traffic(source.bytesRead(), 0, 0);
  }

  @Override
  public void close() {}

  private void push(int number, ListBatch batch) {
    Workspace.Worker worker = workspace.worker(number);
    worker.records += batch.records();
    worker.outbox.send(batch, null);
    batch.size = 0;
  }
}
