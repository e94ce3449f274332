package dev.varve.query.standing;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntPriorityQueue;

/** Ids by rising key. An id may be in it more than once. */
final class MinHeap {
  private final DoubleArrayList keys = new DoubleArrayList();
  private final IntArrayList ids = new IntArrayList();
  private final IntPriorityQueue order =
      new IntHeapPriorityQueue((a, b) -> Double.compare(keys.getDouble(a), keys.getDouble(b)));

  boolean isEmpty() {
    return order.isEmpty();
  }

  void add(double key, int id) {
    keys.add(key);
    ids.add(id);
    order.enqueue(ids.size() - 1);
  }

  double leastKey() {
    return keys.getDouble(order.firstInt());
  }

  int take() {
    int id = ids.getInt(order.dequeueInt());
    if (order.isEmpty()) {
      keys.clear();
      ids.clear();
    }
    return id;
  }
}
