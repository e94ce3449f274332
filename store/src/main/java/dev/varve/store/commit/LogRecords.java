package dev.varve.store.commit;

import dev.varve.chunkstore.Shape;
import dev.varve.core.Combine;
import dev.varve.core.internal.Updates;
import dev.varve.keys.Translation;
import dev.varve.log.CommitBody;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;

/** Turns the updates of one commit after another into the records that the log has for them. */
final class LogRecords {
  private static final long ONE = Double.doubleToRawLongBits(1);

  private final Shape shape;
  private int[] doubled = {};
  private long[] values = {};

  /** Takes the shape of the log. */
  LogRecords(Shape shape) {
    this.shape = shape;
  }

  /** Returns the records of a commit whose keys have their ids. They last until the next call. */
  CommitBody.Edges of(Commit commit) {
    Translation edges = commit.translation;
    Events events = commit.events;
    int count = edges.edges();
    if (!shape.weighted()) {
      return new CommitBody.Edges(count, edges.ids(), null);
    } else if (events != null && shape.recordsPerEvent() == 1 && commit.updates.onlyAddsEdges()) {
      return new CommitBody.Edges(count, edges.ids(), events.column());
    }
    values = LongArrays.grow(values, count * shape.recordsPerEvent(), 0);
    if (events != null && shape.recordsPerEvent() == 2) {
      return withSteps(commit, events);
    }
    for (int edge = 0; edge < count; edge++) {
      values[edge] =
          events != null
              ? events.step(edges.origin(edge))
              : weight(commit.updates, edges.origin(edge));
    }
    return new CommitBody.Edges(count, edges.ids(), values);
  }

  /** A removal is doubled too, so that no slice of the log ends inside an event. */
  private CommitBody.Edges withSteps(Commit commit, Events events) {
    Translation edges = commit.translation;
    int[] ids = edges.ids();
    doubled = IntArrays.grow(doubled, 4 * edges.edges(), 0);
    for (int edge = 0; edge < edges.edges(); edge++) {
      doubled[4 * edge] = doubled[4 * edge + 2] = ids[2 * edge];
      doubled[4 * edge + 1] = doubled[4 * edge + 3] = ids[2 * edge + 1];
      values[2 * edge] = events.step(edges.origin(edge));
      values[2 * edge + 1] = weight(commit.updates, edges.origin(edge));
    }
    return new CommitBody.Edges(2 * edges.edges(), doubled, values);
  }

  private long weight(Updates updates, int update) {
    return shape.combine() == Combine.COUNT && !updates.weightsAreCounts()
        ? ONE
        : Double.doubleToRawLongBits(updates.weight(update));
  }
}
