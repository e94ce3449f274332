package dev.varve.query.lists;

import org.jspecify.annotations.Nullable;

/** Cuts the removed edges out of one worker's batches, on their way to a sink. */
public final class LiveFilter {
  private final int worker;
  private final LiveStretches stretches = new LiveStretches();
  private @Nullable ListBatch further;

  public LiveFilter(int worker) {
    this.worker = worker;
  }

  /**
   * Passes on what is live of a batch, and empties it.
   *
   * @param whole whether the batch has whole lists, not parts
   */
  public void pass(
      ListBatch batch, Removals removals, boolean whole, ListSource.Sink<ListBatch> sink) {
    if (!removals.isEmpty()) {
      ListBatch more = further != null ? further : new ListBatch(batch.weighted);
      further = more;
      more.split = batch.split;
      for (int place = 0; place < batch.size; ) {
        int vertex = batch.vertices[place];
        if (removals.touches(vertex)) {
          stretches.open(removals, vertex, batch.lists[place], batch.counts[place], whole);
          if (!cut(batch, place, more, sink)) {
            batch.replaceByLast(place);
            continue;
          }
        }
        place++;
      }
      flush(batch, sink);
      flush(more, sink);
    }
    flush(batch, sink);
  }

  /** Leaves a list's first stretch in its place, and tells whether it has any. */
  private boolean cut(ListBatch batch, int place, ListBatch more, ListSource.Sink<ListBatch> sink) {
    long list = batch.lists[place];
    long weights = batch.weightsAt(place);
    boolean any = false;
    for (; stretches.advance(); any = true) {
      int from = stretches.from;
      if (any) {
        more.add(batch.vertices[place], list + 4L * from, weights + 8L * from, stretches.to - from);
      } else {
        batch.set(place, list + 4L * from, weights + 8L * from, stretches.to - from);
      }
      if (more.isFull()) {
        flush(more, sink);
      }
    }
    return any;
  }

  private void flush(ListBatch batch, ListSource.Sink<ListBatch> sink) {
    if (batch.size > 0) {
      sink.accept(worker, batch);
      batch.size = 0;
    }
  }
}
