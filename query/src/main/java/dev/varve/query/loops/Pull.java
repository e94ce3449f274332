package dev.varve.query.loops;

import static dev.varve.query.loops.VertexTemplate.term;

import dev.varve.platform.memory.Outlined;
import dev.varve.query.DoubleColumn;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.lists.ListSource;
import dev.varve.query.state.Floats;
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
    if (frontier == null
        && round.function instanceof SumRounds.Flow flow
        && flow.values() instanceof Floats terms
        && !flow.weighted()) {
      Outlined.run(() -> addUp(batch, terms.pages().address(), flow.totals()));
      return;
    }
    Outlined.run(
        () ->
            worker.next.addShared(
                batch.vertices, round.loops.pull(round.function, batch, frontier)));
  }

  /** PageRank's whole round, without a function's calls and a column's checks for each edge. */
  private static void addUp(ListBatch batch, long terms, DoubleColumn totals) {
    for (int i = 0; i < batch.size; i++) {
      long at = batch.lists[i];
      long end = at + 4L * batch.counts[i];
      double total = 0;
      for (; end - at >= 16; at += 16) {
        total +=
            (term(terms, at) + term(terms, at + 4)) + (term(terms, at + 8) + term(terms, at + 12));
      }
      for (; at != end; at += 4) {
        total += term(terms, at);
      }
      totals.add(batch.vertices[i], total);
    }
  }
}
