package dev.varve.query.standing;

import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.IntArray;
import dev.varve.platform.memory.IntTable;
import dev.varve.platform.memory.Memory;
import dev.varve.platform.memory.Slab;
import dev.varve.platform.threads.Node;

/**
 * The edges that have changed since a stack, each chained to the others at its source, at its
 * target and of its hash. They lie outside the heap, in memory that never grows: copying them, or
 * having the collector do so, would stall a round.
 *
 * <pre>
 * 0 source   4 target   8 next at the source   12 next at the target   16 next of the hash   20 weight, or NaN if it is removed
 * </pre>
 */
final class Overlay implements AutoCloseable {
  private static final int ENTRY_BYTES = 28;

  /** An edge's entry and its share of the table. */
  static final int BYTES_PER_EDGE = ENTRY_BYTES + Integer.BYTES;

  static final int NONE = -1;
  private static final long ODD = 0x9e37_79b9_7f4a_7c15L;

  private final boolean directed;
  private final int capacity;
  private final Block entries;

  /** For each hash, its newest edge, counted from 1. */
  private final IntArray table;

  private final Slab slab = new Slab(Node.ANY);

  /** The same for each id as a source, and as a target. */
  private final IntTable[] heads = {new IntTable(slab), new IntTable(slab)};

  private int size;

  Overlay(boolean directed, int capacity) {
    this.directed = directed;
    this.capacity = capacity;
    entries = Block.allocate((long) capacity * ENTRY_BYTES);
    table = new IntArray(capacity);
  }

  int size() {
    return size;
  }

  /** Returns the place of an edge, or {@link #NONE}. */
  int find(int source, int target) {
    long key = key(source, target);
    int place = table.get(slot(key)) - 1;
    while (place != NONE && key(end(place, 0), end(place, 1)) != key) {
      place = Memory.getInt(entry(place) + 16);
    }
    return place;
  }

  /** Returns the place of an edge, which is {@link #size} less one if it is new. */
  int findOrAdd(int source, int target) {
    int place = find(source, target);
    if (place != NONE) {
      return place;
    } else if (size == capacity) {
      throw new WorkLimit.Exceeded();
    }
    long slot = slot(key(source, target));
    Memory.putInt(entry(size) + 16, table.get(slot) - 1);
    table.set(slot, size + 1);
    link(size, 0, source);
    link(size, 1, target);
    return size++;
  }

  /** Reads what a change of an edge will need first, and returns a number that depends on it. */
  int warm(int source, int target) {
    return table.get(slot(key(source, target))) + first(source, 0) + first(target, 1);
  }

  void setWeight(int place, double weight) {
    Memory.putDouble(entry(place) + 20, weight);
  }

  double weight(int place) {
    return Memory.getDouble(entry(place) + 20);
  }

  /** Returns an edge's source for the side 0, and its target for the side 1. */
  int end(int place, int side) {
    return Memory.intAt(entry(place), side);
  }

  /** Returns the first edge that has a vertex on that side, or {@link #NONE}. */
  int first(int id, int side) {
    return heads[side].get(id) - 1;
  }

  int next(int place, int side) {
    return Memory.intAt(entry(place), 2 + side);
  }

  @Override
  public void close() {
    try (entries;
        table) {
      slab.close();
    }
  }

  private void link(int place, int side, int id) {
    Memory.putIntAt(entry(place), side, id);
    Memory.putIntAt(entry(place), 2 + side, first(id, side));
    heads[side].set(id, place + 1);
  }

  private long entry(int place) {
    return entries.address() + (long) place * ENTRY_BYTES;
  }

  private long slot(long key) {
    return Math.unsignedMultiplyHigh(key * ODD, capacity);
  }

  private long key(int source, int target) {
    return directed || source <= target
        ? (long) source << Integer.SIZE | target
        : (long) target << Integer.SIZE | source;
  }
}
