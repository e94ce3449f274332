package dev.varve.chunkstore.order;

import dev.varve.chunkstore.Shape;
import dev.varve.chunkstore.history.History;
import dev.varve.chunkstore.history.RecordSink;
import dev.varve.core.Direction;
import dev.varve.platform.Resources;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Records;
import dev.varve.platform.threads.Workers;
import it.unimi.dsi.fastutil.HashCommon;

/**
 * Two edges of each vertex, which stand in for a graph that does not fit in memory when its order
 * is worked out. A vertex picks the neighbours with the least hashes, so vertices with like
 * neighbours pick the same ones. It takes one pass over the records, and 20 bytes a vertex.
 */
final class EdgeSample implements AutoCloseable {
  /**
   * A pick is a place in these: the neighbour plus one, and the next pick of that neighbour plus
   * one.
   */
  private final IntArray picked;

  private final IntArray nextPick;

  /** For each id, the first pick of it plus one. */
  private final IntArray firstPick;

  private final Resources resources;

  EdgeSample(History history, Shape shape, int ids, Workers workers) {
    try (Resources parts = new Resources()) {
      picked = parts.add(new IntArray(2L * ids), IntArray::close);
      nextPick = parts.add(new IntArray(2L * ids), IntArray::close);
      firstPick = parts.add(new IntArray(ids), IntArray::close);
      for (Direction direction : shape.directions()) {
        history.pour(direction, new Picker(shape, direction, workers));
      }
      for (long pick = 2L * ids - 1; pick >= 0; pick--) {
        int neighbor = picked.get(pick) - 1;
        if (neighbor >= 0) {
          nextPick.set(pick, firstPick.get(neighbor));
          firstPick.set(neighbor, (int) (pick + 1));
        }
      }
      resources = parts.transfer();
    }
  }

  /** Appends those that a vertex has picked, and those that have picked it. */
  void read(int id, Records into) {
    for (long pick = 2L * id; pick < 2L * id + 2; pick++) {
      if (picked.get(pick) > 0) {
        into.add(picked.get(pick) - 1, 0);
      }
    }
    for (int next = firstPick.get(id);
        next != 0;
        next = nextPick.get(Integer.toUnsignedLong(next - 1))) {
      into.add((next - 1) >>> 1, 0);
    }
  }

  @Override
  public void close() {
    resources.close();
  }

  /** Picks one neighbour in each direction, or two if there is only one direction. */
  private final class Picker implements RecordSink {
    private final int width;
    private final int first;
    private final int last;
    private final Workers workers;

    Picker(Shape shape, Direction direction, Workers workers) {
      width = Records.width(shape.weighted());
      first = direction == Direction.OUT ? 0 : 1;
      last = shape.directed() ? first : 1;
      this.workers = workers;
    }

    @Override
    public boolean wants(int id) {
      return id < firstPick.length();
    }

    @Override
    public void append(int id, long source, int words) {
      for (int word = 0; wants(id) && word < words; word += width) {
        offer(id, Memory.intAt(source, word) & ~Records.REMOVED);
      }
    }

    @Override
    public void append(int id, Records records) {
      for (int i = 0; wants(id) && i < records.size(); i++) {
        offer(id, records.neighbor(i));
      }
    }

    @Override
    public void append(int id, int word, boolean weighted, double weight) {
      if (wants(id)) {
        offer(id, word & ~Records.REMOVED);
      }
    }

    @Override
    public boolean isTight() {
      return true;
    }

    @Override
    public Workers workers() {
      return workers;
    }

    private void offer(int id, int neighbor) {
      int offered = neighbor + 1;
      for (long pick = 2L * id + first;
          neighbor != id && offered != 0 && pick <= 2L * id + last;
          pick++) {
        int held = picked.get(pick);
        if (held == 0 || HashCommon.mix(offered) <= HashCommon.mix(held)) {
          picked.set(pick, offered);
          offered = held == offered ? 0 : held;
        }
      }
    }
  }
}
