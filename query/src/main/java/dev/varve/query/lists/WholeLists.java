package dev.varve.query.lists;

import java.util.Arrays;

/**
 * A batch of vertices with their lists of one or two directions. Each direction has the layers of
 * {@link StackLists#of}, and no neighbour is in two of them.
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

  /** Tells whether a vertex's neighbours are just its list in the first layer. */
  public boolean isPlain(int place) {
    int others = 0;
    for (int layer = 1; layer < layers.length; layer++) {
      others |= layers[layer].counts[place];
    }
    return others == 0;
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
