package dev.varve.query.memory;

import dev.varve.chunkstore.packed.Gaps;
import dev.varve.query.lists.ListBatch;
import dev.varve.query.parallel.Team;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** The hubs' lists of one pass. They are put aside, and then shared out in parts. */
final class SplitLists {
  /** A part of a list. */
  record Part(ResidentLayer layer, int vertex, long list, long weights, int count) {}

  /** The length of a part, which is a task. */
  private static final int PART = 32 * Gaps.SEGMENT;

  private final List<Part> parts = new ArrayList<>();

  /** Takes the long lists out of a batch. Any worker may call this. */
  void takeFrom(ListBatch batch, ResidentLayer layer) {
    for (int i = batch.size - 1; i >= 0; i--) {
      if (batch.counts[i] > DegreeProfile.LONGEST_WHOLE) {
        add(layer, batch.vertices[i], batch.lists[i], batch.weightsAt(i), batch.counts[i]);
        batch.replaceByLast(i);
      }
    }
  }

  /** Has the team work on each part, and forgets them. */
  void share(Team team, ObjIntConsumer<Part> work) {
    team.forEach(parts.size(), true, (worker, i) -> work.accept(parts.get(i), worker));
    parts.clear();
  }

  private synchronized void add(
      ResidentLayer layer, int vertex, long list, long weights, int count) {
    for (long from = 0; from < count; from += PART) {
      int length = (int) Math.min(PART, count - from);
      long start =
          layer.layer.packed == null
              ? list + 4 * from
              : Gaps.segment(list - Gaps.tableBytes(count), count, (int) from);
      parts.add(new Part(layer, vertex, start, weights + 8 * from, length));
    }
  }
}
