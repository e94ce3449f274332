package dev.varve.query.state;

import static java.lang.ref.Reference.reachabilityFence;

import dev.varve.platform.memory.Atomics;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.LongColumn;

/** The one kind of {@link LongColumn}. */
@SuppressWarnings("ReachabilityFenceUsage") // An access that throws has touched nothing.
public final class Longs extends Cells implements LongColumn {
  Longs(Pages pages, int length) {
    super(pages, length);
  }

  @Override
  public long get(int vertex) {
    long value = Memory.getLong(at(vertex, 3));
    reachabilityFence(this);
    return value;
  }

  @Override
  public void set(int vertex, long value) {
    Memory.putLong(at(vertex, 3), value);
    reachabilityFence(this);
  }

  @Override
  public void addAtomically(int vertex, long amount) {
    Atomics.addLong(at(vertex, 3), amount);
    reachabilityFence(this);
  }

  @Override
  public double number(int vertex) {
    return (double) get(vertex);
  }
}
