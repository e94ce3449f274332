package dev.varve.query.kernels;

import dev.varve.query.DoubleColumn;
import dev.varve.query.SumFunction;

/** Adds to each target's {@code y} its sources' {@code x}, times the weights. */
public record Product(DoubleColumn x, DoubleColumn y) implements SumFunction {
  @Override
  public double scatter(int source, double weight) {
    return weight * x.get(source);
  }

  @Override
  public boolean gather(int target, double value) {
    y.add(target, value);
    return false;
  }
}
