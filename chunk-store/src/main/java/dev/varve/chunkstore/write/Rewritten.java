package dev.varve.chunkstore.write;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.Lists;
import dev.varve.chunkstore.Run;
import dev.varve.chunkstore.RunStack;
import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.IdTable;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.chunkstore.history.Vertices;
import dev.varve.core.Direction;
import dev.varve.platform.memory.Records;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One direction's live lists of the vertices that lose an edge in an upper run, as the {@link
 * Cursor} gives them. With these in place of their other lists, no list has an edge that is
 * removed.
 *
 * @param vertices a bitmap of their ranks
 * @param run a temporary one, with those of the lists that are not empty
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rewritten(long[] vertices, Run run) {

  /** How many lists there would be, with how many neighbours. */
  public record Size(int lists, long records) {}

  public static Size size(RunStack stack, Direction direction) {
    return stack
        .runs()
        .getLast()
        .derived(
            direction,
            () -> {
              BitSet ranks = losing(stack, direction);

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
            List.of(Rewritten.class, direction, weighted),
            () -> write(read, direction, scratch, id),
            made -> made.run.release());
  }

  private static BitSet losing(RunStack stack, Direction direction) {
    BitSet ranks = new BitSet();
    for (Run run : stack.runs()) {
      Lists removed = run.removed(direction);
      IntStream.range(0, removed.entries()).map(removed::vertex).forEach(ranks::set);
    }
    return ranks;
  }

  private static Rewritten write(RunStack stack, Direction direction, RunBuilder scratch, long id) {
    BitSet touched = losing(stack, direction);
    History lists = new Touched(stack, direction, touched.stream().toArray());
    Vertices ranks = new Vertices(stack.ranks(), 0, _ -> false, _ -> 0);
    return new Rewritten(touched.toLongArray(), scratch.of(stack.shape()).spill(id, lists, ranks));
  }

  /** The lists of some ranks in one direction, whichever is asked for. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Touched(RunStack stack, Direction direction, int[] ranks) implements History {
    @Override
    public void addSizes(Direction any, IdTable sizes) {
      Arrays.stream(ranks).forEach(rank -> sizes.add(rank, stack.degree(direction, rank)));
    }

    @Override
    public void read(Direction any, int rank, Records into) {
      Cursor.byRank(stack).list(direction, rank, into);
    }

    @Override
    public void pour(Direction any, RecordSink sink) {
      pourEach(direction, ranks.length, i -> ranks[i], stack.shape().weighted(), sink);
    }

    @Override
    public void evict() {
      stack.runs().forEach(Run::evictChunks);
    }
  }
}
