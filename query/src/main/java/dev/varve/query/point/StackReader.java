package dev.varve.query.point;

import dev.varve.core.Direction;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.query.lists.Layers;

/** Reads single lists of a stack of runs, by rank, through their mappings. */
public final class StackReader implements PointReader {
  private final Layers layers;
  private final Records records;

  public StackReader(Layers layers) {
    this.layers = layers;
    records = new Records(layers.stack.shape().weighted());
  }

  @Override
  public Records neighbors(Direction direction, int rank) {
    layers.stack.read(direction, rank, records);
    layers.mapped.add(Memory.PAGE + (long) Integer.BYTES * records.length());
    return records;
  }

  @Override
  public int degree(Direction direction, int rank) {
    return layers.stack.degree(direction, rank);
  }
}
