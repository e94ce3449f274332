package dev.varve.query.loops;

import dev.varve.query.parallel.Ranges;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The vertices that one worker's fused push wakes. All workers share a byte for each vertex. It is
 * that vertex's lock while a value is gathered, and otherwise has the number of the last round in
 * which it woke.
 */
public final class Woken {
  static final byte LOCKED = -1;
  private static final VarHandle MARK = MethodHandles.arrayElementVarHandle(byte[].class);

  /** Takes the first so many vertices of an array. */
  @FunctionalInterface
  public interface Taker {
    void take(int[] vertices, int count);
  }

  /** Values that are yet to be gathered, and their targets. */
  final double[] values = new double[Ranges.BLOCK];

  final int[] targets = new int[Ranges.BLOCK];
  final byte[] marks;
  private int[] vertices = new int[Ranges.BLOCK];
  int size;

  /** The number of the round, from 1. */
  byte round;

  /** Whether other threads gather meanwhile. */
  boolean shared;

  /** Whether a vertex that wakes again is listed only once. */
  boolean once;

  Woken(byte[] marks) {
    this.marks = marks;
  }

  public Woken begin(boolean shared, boolean once) {
    this.shared = shared;
    this.once = once;
    return this;
  }

  /** Hands the vertices over through a buffer, and forgets them. */
  public void drain(int[] buffer, Taker taker) {
    for (int from = 0; from < size; from += buffer.length) {
      int count = Math.min(buffer.length, size - from);
      System.arraycopy(vertices, from, buffer, 0, count);
      taker.take(buffer, count);
    }
    size = 0;
  }

  /** Returns the list, with room for so many more. */
  int[] room(int more) {
    vertices = IntArrays.grow(vertices, size + more);
    return vertices;
  }

  int[] take() {
    int[] taken = Arrays.copyOf(vertices, size);
    size = 0;
    return taken;
  }

  /** Waits for a vertex's lock, and returns its mark. */
  static byte lock(byte[] marks, int vertex) {
    while (true) {
      byte mark = (byte) MARK.getOpaque(marks, vertex);
      if (mark != LOCKED && MARK.compareAndSet(marks, vertex, mark, LOCKED)) {
        return mark;
      }
      Thread.onSpinWait();
    }
  }

  static void unlock(byte[] marks, int vertex, byte mark) {
    MARK.setRelease(marks, vertex, mark);
  }
}
