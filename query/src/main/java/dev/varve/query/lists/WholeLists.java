package dev.varve.query.lists;

import java.util.Arrays;

/**
 * A batch of vertices with their lists of one or two directions. Each direction has the layers of
 * {@link StackLists#of}, in at most one of which a vertex's list is not empty.
 */
public final class WholeLists {
  public final int[] vertices = new int[ListBatch.CAPACITY];
  public int size;

  /** The lists of each layer, at the places of their vertices; one direction after the other. */
  public final ListBatch[] layers;

  public final int directions;

  public WholeLists(int layers, int directions) {
    this.directions = directions;
    this.layers = new ListBatch[layers];
    Arrays.setAll(this.layers, _ -> new ListBatch(false));
  }

  /** Returns the layer that has a vertex's list of a direction. */
  public ListBatch of(int direction, int place) {
    int base = layers.length == directions ? direction : 2 * direction;
    return layers[layers.length > directions && layers[base].counts[place] == 0 ? base + 1 : base];
  }

  /** Returns the number of neighbours in all lists. */
  public long records() {
    long records = 0;
    for (ListBatch layer : layers) {
      layer.size = size;
      records += layer.records();
    }
    return records;
  }
}
