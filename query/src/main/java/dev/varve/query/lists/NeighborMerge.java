package dev.varve.query.lists;

import dev.varve.platform.memory.Raw;
import dev.varve.platform.memory.Scratch;

/**
 * One vertex's distinct neighbours in both directions, as rising stretches. Its two lists are
 * merged into a buffer, where the top bit marks a neighbour that is in both.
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
  // What is left of the two lists.
  private long left;
  private long leftEnd;
  private long right;
  private long rightEnd;
  private int stretch;

  /** Moves to before the first stretch of a vertex in a batch. */
  public void open(WholeLists batch, int place) {
    stretch = FIRST_STRETCH;
    left = batch.of(0, place).lists[place];
    leftEnd = left + 4L * batch.of(0, place).counts[place];
    right = batch.of(1, place).lists[place];
    rightEnd = right + 4L * batch.of(1, place).counts[place];
  }

  /** Moves to the next stretch, and tells whether there is one. */
  boolean advance() {
    if (left != leftEnd && right != rightEnd) {
      unite();
    } else {
      start = left != leftEnd ? left : right;
      end = left != leftEnd ? leftEnd : rightEnd;
      left = leftEnd;
      right = rightEnd;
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
    long left = this.left;
    long right = this.right;
    for (long full = at + 4L * stretch;
        at != full && left != leftEnd && right != rightEnd;
        at += 4) {
      int a = Raw.intAt(left);
      int b = Raw.intAt(right);
      int takesLeft = (a - b - 1) >> 31;
      int takesRight = (b - a - 1) >> 31;
      Raw.putInt(at, Math.min(a, b) | (takesLeft & takesRight & Integer.MIN_VALUE));
      left += takesLeft & 4;
      right += takesRight & 4;
    }
    this.left = left;
    this.right = right;
    end = at;
    stretch = Math.min(BUFFERED, 4 * stretch);
  }
}
