package dev.varve.store.view;

import dev.varve.Neighbor;
import dev.varve.core.Key;
import dev.varve.keys.KeyView;
import dev.varve.platform.memory.Records;
import java.util.function.Consumer;

/**
 * Stands for one neighbour after another. It reads the store's memory, so it refuses use out of
 * turn.
 */
public final class NeighborCursor implements Neighbor {
  private final KeyView keys;
  private final Records neighbors;
  private final Thread owner = Thread.currentThread();
  private int at = -1;

  private NeighborCursor(KeyView keys, Records neighbors) {
    this.keys = keys;
    this.neighbors = neighbors;
  }

  static void visit(KeyView keys, Records neighbors, Consumer<Neighbor> visitor) {
    NeighborCursor cursor = new NeighborCursor(keys, neighbors);
    try {
      for (int i = 0, count = neighbors.size(); i < count; i++) {
        cursor.at = i;
        visitor.accept(cursor);
      }
    } finally {
      cursor.at = -1;
    }
  }

  @Override
  public Key key() {
    return keys.key(neighbors.neighbor(current()));
  }

  @Override
  public boolean isInteger() {
    return keys.isInteger(neighbors.neighbor(current()));
  }

  @Override
  public long integer() {
    if (!isInteger()) {
      throw new IllegalStateException("'" + key() + "' is not an integer key");
    }
    return keys.integer(neighbors.neighbor(at));
  }

  @Override
  public double weight() {
    return neighbors.weight(current());
  }

  private int current() {
    if (at < 0 || !owner.equals(Thread.currentThread())) {
      throw new IllegalStateException("a neighbour is valid only while it is being visited");
    }
    return at;
  }
}
