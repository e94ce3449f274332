package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.core.Direction;
import dev.varve.platform.threads.Workers;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * One direction's live lists of the vertices that upper runs touch, as the {@link Cursor} gives
 * them. With these in place of their lists in the base run, every vertex has just one list.
 *
 * @param vertices a bitmap of their ranks
 * @param run a temporary one, with those of the lists that are not empty
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rewritten(long[] vertices, Run run) {
  private static final int VERTICES_PER_TASK = 64;

  private record Key(Direction direction, boolean weighted) {}

  /** How many lists there would be, with how many neighbours. */
  public record Size(int lists, long records) {}

  public static Size size(RunStack stack, Direction direction) {
    return stack
        .runs()
        .getLast()
        .derived(
            direction,
            () -> {
              BitSet ranks = stack.touched(direction, 1);
              stack.expectLookups(direction, ranks.cardinality());
              return new Size(
                  ranks.cardinality(),
                  ranks.stream().mapToLong(rank -> stack.degree(direction, rank)).sum());
            });
  }

  /** Returns those of a stack. They are written once, and last as long as its top run. */
  public static Rewritten of(
      RunStack stack, Direction direction, boolean weighted, RunBuilder scratch, long id) {
    RunStack read = new RunStack(new Shape(false, weighted), stack.runs());
    return stack
        .runs()
        .getLast()
        .derived(
            new Key(direction, weighted),
            () -> write(read, direction, scratch, id),
            made -> made.run.release());
  }

  private static Rewritten write(RunStack stack, Direction direction, RunBuilder scratch, long id) {
    BitSet touched = stack.touched(direction, 1);
    int[] ranks = touched.stream().toArray();
    Workers workers = scratch.workers();
    List<Cursor> cursors =
        Stream.generate(() -> Cursor.byRank(stack)).limit(workers.count()).toList();
    List<LookupBudget> budgets =
        Stream.generate(
                () -> new LookupBudget(stack, direction, scratch.allowance() / workers.count()))
            .limit(workers.count())
            .toList();
    stack.expectLookups(direction, ranks.length);
    try (RunWriter writer = new RunWriter(scratch.files(), id, workers, List.of());
        StreamedSection lists =
            new StreamedSection(writer, stack.shape().weighted(), workers.count())) {
      workers.forEach(
          Math.ceilDiv(ranks.length, VERTICES_PER_TASK),
          (worker, task) -> {
            for (int i = task * VERTICES_PER_TASK;
                i < Math.min(ranks.length, (task + 1L) * VERTICES_PER_TASK);
                i++) {
              budgets.get(worker).visit(ranks[i]);
              lists.add(worker, ranks[i], cursors.get(worker).list(direction, ranks[i]));
            }
          });
      lists.finish(stack.ranks(), workers);
      writer.writeEmptySection();
      return new Rewritten(touched.toLongArray(), writer.finish(stack.shape(), 0, 0, 0));
    }
  }
}
