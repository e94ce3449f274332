package dev.varve.query.state;

import static java.lang.ref.Reference.reachabilityFence;

import dev.varve.platform.memory.Atomics;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.IntColumn;

/** The one kind of {@link IntColumn}. */
@SuppressWarnings("ReachabilityFenceUsage") // An access that throws has touched nothing.
public final class Ints extends Cells implements IntColumn {
  Ints(Pages pages, int length) {
    super(pages, length);
  }

  @Override
  public int get(int vertex) {
    int value = Memory.getInt(at(vertex, 2));
    reachabilityFence(this);
    return value;
  }

  @Override
  public void set(int vertex, int value) {
    Memory.putInt(at(vertex, 2), value);
    reachabilityFence(this);
  }

  @Override
  public boolean compareAndSet(int vertex, int expected, int value) {
    boolean replaced = Atomics.compareAndSetInt(at(vertex, 2), expected, value);
    reachabilityFence(this);
    return replaced;
  }

  @Override
  public double number(int vertex) {
    return get(vertex);
  }
}
