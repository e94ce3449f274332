package dev.varve.query.lists;

import dev.varve.platform.memory.Memory;
import dev.varve.query.Neighbors;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The one kind of {@link Neighbors}. It reads in place, so it serves only the thread that is in a
 * visit, for which the lists are known to be there. Each batch gets a new one, which the compiler
 * can keep in registers.
 */
public final class ListCursor implements Neighbors {
  /** No neighbour, with or without the mark of a mutual one. */
  private static final int NONE = -1;

  private final NeighborMerge merge;
  private final IntConsumer selection;
  private final @Nullable EdgeLookup lookup;
  private @Nullable Thread visitor = Thread.currentThread();
  private long at;
  private long end;
  private boolean merging;
  private int current = NONE;

  public ListCursor(NeighborMerge merge, IntConsumer selection, @Nullable EdgeLookup lookup) {
    this.merge = merge;
    this.selection = selection;
    this.lookup = lookup;
  }

  /** Moves to before the first neighbour of a list. */
  public void open(long list, int count) {
    at = list;
    end = list + 4L * count;
    merging = false;
    current = NONE;
  }

  /** Moves to before the first neighbour of the merge, which has been opened. */
  public void openMerge() {
    open(0, 0);
    merging = true;
  }

  /** Refuses all further use. */
  public void end() {
    visitor = null;
  }

  @Override
  public int next() {
    requireVisit();
    if (at == end) {
      if (!merging || !merge.advance()) {
        current = NONE;
        return -1;
      }
      at = merge.start;
      end = merge.end;
    }
    current = Memory.getInt(at);
    at += Integer.BYTES;
    return current & Integer.MAX_VALUE;
  }

  @Override
  public boolean isMutual() {
    return current < NONE;
  }

  @Override
  public void select() {
    requireVisit();
    if (current == NONE) {
      throw new IllegalStateException("there is no neighbour to select");
    }
    selection.accept(current & Integer.MAX_VALUE);
  }

  @Override
  public int edgesBetween(int first, int second) {
    requireVisit();
    if (lookup == null) {
      throw new IllegalStateException("this engine cannot look edges up; ask hasEdgeLookup first");
    }
    return lookup.edgesBetween(first, second);
  }

  private void requireVisit() {
    if (visitor != Thread.currentThread()) {
      throw new IllegalStateException("neighbours are valid only in their visit, on its thread");
    }
  }
}
