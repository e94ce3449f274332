package dev.varve.query.lists;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Scratch;

/**
 * One vertex's distinct neighbours in one direction or both, as rising stretches. Two directions
 * are merged into a buffer, where the top bit marks a neighbour that is in both.
 */
public final class NeighborMerge implements AutoCloseable {
  private static final int BUFFERED = 1024;

  /**
   * Each stretch is longer than the last, so a visit that stops early has not paid for the rest.
   */
  private static final int FIRST_STRETCH = 32;

  /** The addresses at which the current stretch starts and ends. */
  long start;

  long end;
  private final Scratch buffer = new Scratch();
  private final ListParts first = new ListParts();
  private final ListParts second = new ListParts();
  private int stretch;

  /** Moves to before the first stretch of a vertex in a batch. */
  public void open(WholeLists batch, int place) {
    int each = batch.layers.length / batch.directions;
    stretch = FIRST_STRETCH;
    first.open(batch.layers, 0, each, place);
    second.open(batch.layers, each, batch.layers.length, place);
  }

  /** Moves to the next stretch, and tells whether there is one. */
  boolean advance() {
    ListParts only = first.fill() ? first : second;
    if (second.fill() && only == first) {
      unite();
    } else {
      start = only.start;
      end = only.end;
      only.start = end;
    }
    return start != end;
  }

  @Override
  public void close() {
    buffer.close();
  }

  /** Which side is less cannot be predicted, so arithmetic stands in for branches. */
  private void unite() {
    start = buffer.reserve((long) BUFFERED * Integer.BYTES);
    long at = start;
    long left = first.start;
    long right = second.start;
    for (long full = at + 4L * stretch;
        at != full && left != first.end && right != second.end;
        at += 4) {
      int a = Memory.getInt(left);
      int b = Memory.getInt(right);
      int takesLeft = (a - b - 1) >> 31;
      int takesRight = (b - a - 1) >> 31;
      Memory.putInt(at, Math.min(a, b) | (takesLeft & takesRight & Integer.MIN_VALUE));
      left += takesLeft & 4;
      right += takesRight & 4;
    }
    first.start = left;
    second.start = right;
    end = at;
    stretch = Math.min(BUFFERED, 4 * stretch);
  }
}
