package dev.varve.query.state;

import static java.lang.ref.Reference.reachabilityFence;

import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Pages;
import dev.varve.query.FloatColumn;

/** The one kind of {@link FloatColumn}. */
@SuppressWarnings("ReachabilityFenceUsage") // An access that throws has touched nothing.
public final class Floats extends Cells implements FloatColumn, Reals {
  Floats(Pages pages, int length) {
    super(pages, length);
  }

  @Override
  public float get(int vertex) {
    float value = Memory.getFloat(at(vertex, 2));
    reachabilityFence(this);
    return value;
  }

  @Override
  public void set(int vertex, float value) {
    Memory.putFloat(at(vertex, 2), value);
    reachabilityFence(this);
  }

  @Override
  public double number(int vertex) {
    return get(vertex);
  }

  @Override
  public void put(int vertex, double value) {
    set(vertex, (float) value);
  }
}
