package dev.varve.query.state;

import static java.lang.ref.Reference.reachabilityFence;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.DoubleColumn;

/** The one kind of {@link DoubleColumn}. */
@SuppressWarnings("ReachabilityFenceUsage") // An access that throws has touched nothing.
public final class Doubles extends Cells implements DoubleColumn, Reals {
  Doubles(Pages pages, int length) {
    super(pages, length);
  }

  @Override
  public double get(int vertex) {
    double value = Memory.getDouble(at(vertex, 3));
    reachabilityFence(this);
    return value;
  }

  @Override
  public void set(int vertex, double value) {
    Memory.putDouble(at(vertex, 3), value);
    reachabilityFence(this);
  }

  @Override
  public void add(int vertex, double amount) {
    long at = at(vertex, 3);
    Memory.putDouble(at, Memory.getDouble(at) + amount);
    reachabilityFence(this);
  }

  @Override
  public double number(int vertex) {
    return get(vertex);
  }

  @Override
  public void put(int vertex, double value) {
    set(vertex, value);
  }
}
