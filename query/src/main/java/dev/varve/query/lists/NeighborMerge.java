package dev.varve.query.lists;

import dev.varve.platform.memory.Raw;
import dev.varve.platform.memory.Scratch;

/**
 * One vertex's distinct neighbours over all layers and up to two directions, as rising stretches.
 * Two directions are merged into a buffer, where the top bit marks a neighbour that is in both.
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

  private final LayerMerge first;
  private final LayerMerge second;
  private final Scratch buffer = new Scratch();
  private boolean both;
  private int stretch;

  /** Creates a merge for up to that many layers in each direction. */
  public NeighborMerge(int layers) {
    first = new LayerMerge(layers);
    second = new LayerMerge(layers);
  }

  /** Moves to before the first stretch of a vertex in a batch. */
  public void open(WholeLists batch, int place) {
    both = batch.directions == 2;
    stretch = FIRST_STRETCH;
    first.open(batch, 0, place);
    if (both) {
      second.open(batch, 1, place);
    }
  }

  /** Moves to the next stretch, and tells whether there is one. */
  boolean advance() {
    boolean inFirst = first.start != first.end || first.advance();
    boolean inSecond = both && (second.start != second.end || second.advance());
    if (inFirst && inSecond) {
      unite();
    } else if (inFirst || inSecond) {
      LayerMerge only = inFirst ? first : second;
      start = only.start;
      end = only.end;
      only.start = end;
    }
    return inFirst || inSecond;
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
    long leftEnd = first.end;
    long rightEnd = second.end;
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
    first.start = left;
    second.start = right;
    end = at;
    stretch = Math.min(BUFFERED, 4 * stretch);
  }
}
